package dev.weir.harness.internal.report;

import dev.weir.harness.internal.scope.TestScope;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder of report pages, and its index. */
record ReportFolder(Path path) {
  static final String INDEX = "index.html";

  private static final Pattern PAGE = Pattern.compile("[\\w.-]+-[0-9a-f]{8}\\.html");
  private static final int SUFFIX_LENGTH = "-00000000.html".length();

  static ReportFolder of(TestScope scope) {
    String folder = scope.settings().text("weir.reports").orElse("target/weir");
    return new ReportFolder(Path.of(folder).toAbsolutePath().normalize());
  }

  /** A test keeps its file name from run to run, so a rerun replaces its page. */
  Path save(TestScope scope, byte[] content) throws IOException {
    String safe = scope.name().replaceAll("[^\\w.]+", "_");
    String name = safe.substring(0, Math.min(safe.length(), 100));
    Path page =
        path.resolve(
            name + "-" + HexFormat.of().toHexDigits(scope.uniqueId().hashCode()) + ".html");
    Files.createDirectories(path);
    Files.write(page, content);
    synchronized (ReportFolder.class) {
      writeIndex();
    }
    return page;
  }

  /** From the folder's content, since other JVMs of the same build write pages too. */
  private void writeIndex() throws IOException {
    List<File> pages;
    try (Stream<Path> files = Files.list(path)) {
      pages =
          files
              .sorted()
              .map(Path::toFile)
              .filter(f -> PAGE.matcher(f.getName()).matches())
              .toList();
    }
    long start = ManagementFactory.getRuntimeMXBean().getStartTime();
    Html html = new Html("Weir: failed tests");
    list(html, "This run", pages.stream().filter(page -> page.lastModified() >= start).toList());
    list(html, "Earlier runs", pages.stream().filter(page -> page.lastModified() < start).toList());
    Files.write(path.resolve(INDEX), html.finish());
  }

  private static void list(Html html, String heading, List<File> pages) {
    if (!pages.isEmpty()) {
      html.element("h2", heading).open("ul");
      for (File page : pages) {
        String name = page.getName();
        html.open("li")
            .element("a", name.substring(0, name.length() - SUFFIX_LENGTH), "href", name)
            .close("li");
      }
      html.close("ul");
    }
  }
}
