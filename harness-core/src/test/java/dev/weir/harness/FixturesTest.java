package dev.weir.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.GenericType;
import dev.weir.harness.fixture.FixtureException;
import dev.weir.harness.fixture.FixtureOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixturesTest {
  record Town(String name, String zip, LocalDate founded) {}

  private static final Town OSLO = new Town("Oslo", "0150", LocalDate.of(1948, 2, 1));

  @TempDir Path folder;

  @Test
  void readsAFileWithOptions() throws IOException {
    Path file =
        Files.writeString(folder.resolve("towns.csv"), "Name;Zip;Founded\nOslo;0150;01/02/1948\n");

    FixtureOptions options = FixtureOptions.defaults().withDatePattern("d/M/yyyy");
    List<Town> towns = Fixtures.read(file, Town.class, options);

    assertThat(towns).containsExactly(OSLO);
    assertThatThrownBy(() -> Fixtures.read(file, Town.class))
        .isInstanceOf(FixtureException.class)
        .hasMessageEndingWith(
            """
            towns.csv, line 2, column 3 ("Founded"): expected LocalDate but found "01/02/1948". \
            The day or the month could come first. Write the date as 2024-01-31, or say how it \
            reads with FixtureOptions.withDatePattern("d/M/yyyy") or "M/d/yyyy".\
            """);
  }

  @Test
  void readsAGenericType() throws IOException {
    Path file = Files.writeString(folder.resolve("counts.yaml"), "- {a: 1}");

    assertThat(
            Fixtures.read(
                file, new GenericType<Map<String, Short>>() {}, FixtureOptions.defaults()))
        .containsExactly(Map.of("a", (short) 1));
  }

  @Test
  void readsAnInlineTable() {
    String table =
        """
        | name | zip  | founded    |
        | Oslo | 0150 | 1948-02-01 |
        """;

    assertThat(Fixtures.table(table, Town.class)).containsExactly(OSLO);
  }

  @Test
  void resolvesNamesUnderTheRoot() {
    assertThat(Fixtures.path("a/b.csv")).isAbsolute().endsWithRaw(Path.of("fixtures/a/b.csv"));
  }
}
