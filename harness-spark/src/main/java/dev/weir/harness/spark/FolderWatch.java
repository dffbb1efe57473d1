package dev.weir.harness.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;

/** Sees a read of a folder in a query's plan, or else in the access times of its files. */
final class FolderWatch implements StandIn.ReadWatch {
  private static final FileTime LONG_AGO = FileTime.fromMillis(86_400_000);

  private final Path folder;
  private final List<Path> files;

  FolderWatch(Path folder) {
    this.folder = folder;
    this.files = List.copyOf(Folders.listing(folder).keySet());
    try {
      for (Path file : files) {
        Files.getFileAttributeView(file, BasicFileAttributeView.class)
            .setTimes(null, LONG_AGO, null);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean isReadBy(LogicalPlan node) {
    return node instanceof LogicalRelation table
        && table.relation() instanceof HadoopFsRelation stored
        && asJava(stored.location().rootPaths()).stream()
            .anyMatch(root -> root.toUri().getPath().concat("/").startsWith(folderPath()));
  }

  private String folderPath() {
    String path = folder.toUri().getPath();
    return path.endsWith("/") ? path : path + "/";
  }

  @Override
  public boolean wasOpened() {
    try {
      for (Path file : files) {
        // A job may well move or delete a file that it has read.
        if (!Files.exists(file)
            || !Files.readAttributes(file, BasicFileAttributes.class)
                .lastAccessTime()
                .equals(LONG_AGO)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
