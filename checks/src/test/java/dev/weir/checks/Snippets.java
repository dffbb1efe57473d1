package dev.weir.checks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the blocks of a page that are not in the source file that the page names for them. */
final class Snippets {
  private static final Pattern FROM = Pattern.compile("<!-- from: (\\S+) -->");
  private static final Set<String> NEED_A_SOURCE = Set.of("```java", "```kotlin", "```text");
  private static final Set<String> GAPS = Set.of("...", "// ...");

  private Snippets() {}

  static List<String> faults(List<String> page, Path root) throws IOException {
    List<String> lines = page.stream().map(String::strip).toList();
    List<String> faults = new ArrayList<>();
    int start = 0;
    while (start < lines.size()) {
      if (!lines.get(start).startsWith("```")) {
        start++;
        continue;
      }
      int end = start + 1 + lines.subList(start + 1, lines.size()).indexOf("```");
      Matcher from = FROM.matcher(start == 0 ? "" : lines.get(start - 1));
      String at = "line " + (start + 1) + ": ";
      if (from.matches()) {
        Path source = root.resolve(from.group(1));
        if (!Files.exists(source) || !holds(source, lines.subList(start + 1, end))) {
          faults.add(at + "the block is not in " + from.group(1));
        }
      } else if (NEED_A_SOURCE.contains(lines.get(start))) {
        faults.add(at + "the block needs <!-- from: path --> on the line before it");
      }
      start = end + 1;
    }
    return faults;
  }

  /** A text block's line may go on after a backslash, as in Java. */
  private static boolean holds(Path source, List<String> block) throws IOException {
    String text = Files.readString(source);
    return holds(text, block)
        || holds(
            text.replaceAll("\\\\\\R *", "").replace("\"\"\"", "\n").replace("\\\\", "\\"), block);
  }

  private static boolean holds(String text, List<String> block) {
    List<String> rest = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    List<String> run = new ArrayList<>();
    List<String> wanted = new ArrayList<>(block);
    wanted.removeIf(String::isEmpty);
    wanted.add("...");
    for (String line : wanted) {
      if (!GAPS.contains(line)) {
        run.add(line);
        continue;
      }
      int found = Collections.indexOfSubList(rest, run);
      if (found < 0) {
        return false;
      }
      rest = rest.subList(found + run.size(), rest.size());
      run.clear();
    }
    return true;
  }
}
