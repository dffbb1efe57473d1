package dev.weir.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
  static final Path README = Repository.ROOT.resolve("README.md");
  static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#\\s]+)");
  static final Pattern SETTING = Pattern.compile("\"(weir\\.[a-zA-Z.]+)\"");

  static Stream<Path> pages() {
    return Stream.concat(Stream.of(README), Repository.files("docs", ".md").stream());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void codeAndMessagesStandInTheSources(Path page) throws IOException {
    assertThat(Snippets.faults(Files.readAllLines(page), Repository.ROOT)).as("%s", page).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    assertThat(
            LINK.matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .as("%s", page)
        .allMatch(Files::exists);
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    assertThat(Files.readString(README))
        .contains(
            Repository.files("docs", ".md").stream()
                .map(page -> "(docs/" + page.getFileName() + ")")
                .toList());
  }

  @Test
  void theSettingsPageListsEverySetting() throws IOException {
    Set<String> settings = new TreeSet<>();
    for (String module : Repository.HARNESS_MODULES) {
      for (Path source : Repository.files(module + "/src/main", ".java")) {
        SETTING
            .matcher(Files.readString(source))
            .results()
            .forEach(s -> settings.add("`" + s.group(1) + "`"));
      }
    }
    settings.removeIf(setting -> setting.startsWith("`weir.internal."));

    assertThat(Files.readString(Repository.ROOT.resolve("docs/settings.md")))
        .contains(new ArrayList<>(settings));
  }

  @Test
  void aBlockThatHasDriftedIsFound(@TempDir Path root) throws IOException {
    Files.writeString(root.resolve("A.java"), "  one();\n\n  two();\n  three();\n");
    String from = "<!-- from: A.java -->";

    assertThat(
            Snippets.faults(List.of(from, "```java", "one();", "// ...", "three();", "```"), root))
        .isEmpty();
    assertThat(Snippets.faults(List.of(from, "```java", "one();", "three();", "```"), root))
        .containsExactly("line 2: the block is not in A.java");
    assertThat(Snippets.faults(List.of("```text", "one();", "```"), root))
        .containsExactly("line 1: the block needs <!-- from: path --> on the line before it");
  }
}
