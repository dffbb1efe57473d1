package dev.weir.examples.accesslog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No harness here: the job reads and writes real files. */
class PlainProgramTest {
  @Test
  void readsALogAndWritesCountsAndBadLines(@TempDir Path folder) throws IOException {
    Path log = folder.resolve("access.log");
    Files.write(
        log,
        List.of(
            "1.2.3.4,bob,2017-01-01T00:00:00.001Z,/,200",
            "1.2.3.4,bob,2017-01-01T00:00:00.002Z,/,200",
            "1.2.3.4,ann,2017-01-01T00:00:00.003Z,/,42"));

    AccessLogJob.main(new String[] {"--input=" + log, "--output=" + folder});

    assertThat(linesOf(folder, "hits-")).containsExactly("bob,/,200,2");
    assertThat(linesOf(folder, "bad-lines-"))
        .singleElement()
        .asString()
        .contains("Not an HTTP status: 42");
  }

  private static List<String> linesOf(Path folder, String prefix) throws IOException {
    List<String> lines = new ArrayList<>();
    try (var shards = Files.newDirectoryStream(folder, prefix + "*")) {
      for (Path shard : shards) {
        lines.addAll(Files.readAllLines(shard));
      }
    }
    return lines;
  }
}
