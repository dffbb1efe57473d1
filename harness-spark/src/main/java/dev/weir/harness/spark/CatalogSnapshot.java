package dev.weir.harness.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.catalog.CatalogDatabase;
import org.apache.spark.sql.catalyst.catalog.CatalogFunction;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTablePartition;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalog;
import org.apache.spark.sql.catalyst.catalog.GlobalTempViewManager;
import org.apache.spark.sql.catalyst.catalog.TemporaryViewRelation;
import scala.Option;
import scala.collection.immutable.Seq;

/** A workspace's tables, global views and files at one moment, so that a job can run again. */
final class CatalogSnapshot {
  private final Workspace workspace;
  private final Path files;
  private final List<Runnable> rebuild = new ArrayList<>();

  CatalogSnapshot(Workspace workspace) {
    this.workspace = workspace;
    this.files = workspace.newScratchFolder("snapshot");
    Folders.copy(workspace.data(), files);
    ExternalCatalog catalog = workspace.externalCatalog();
    for (String name : asJava(catalog.listDatabases())) {
      CatalogDatabase database = catalog.getDatabase(name);
      rebuild.add(() -> catalog.createDatabase(database, true));
      asJava(catalog.listTables(name)).forEach(table -> rememberTable(catalog, name, table));
      for (String functionName : asJava(catalog.listFunctions(name, "*"))) {
        CatalogFunction function = catalog.getFunction(name, functionName);
        rebuild.add(() -> catalog.createFunction(name, function));
      }
    }
    GlobalTempViewManager views = workspace.globalTempViewManager();
    for (String name : asJava(views.listViewNames("*"))) {
      TemporaryViewRelation view = views.get(name).get();
      rebuild.add(() -> views.create(name, view, true));
    }
  }

  private void rememberTable(ExternalCatalog catalog, String database, String name) {
    CatalogTable table = catalog.getTable(database, name);
    Seq<CatalogTablePartition> partitions = catalog.listPartitions(database, name, Option.empty());
    rebuild.add(() -> catalog.createTable(table, false));
    rebuild.add(() -> catalog.createPartitions(database, name, partitions, true));
  }

  void restore() {
    workspace.clear();
    rebuild.forEach(Runnable::run);
    Folders.copy(files, workspace.data());
  }
}
