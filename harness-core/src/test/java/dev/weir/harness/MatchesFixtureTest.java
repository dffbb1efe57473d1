package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.harness.FailuresAssertTest.Rejected;
import dev.weir.harness.fixture.FixtureException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** How the assertions use fixture files. The formats have tests of their own. */
class MatchesFixtureTest extends MatchesFixtureTestBase {
  record Stock(String item, String shelf, double count) {}

  static final IoIdentifier<Stock> STOCK = IoIdentifier.of("stock", Stock.class);
  static final IoIdentifier<Map<String, Object>> MAPS =
      IoIdentifier.of("maps", new GenericType<>() {});
  static final Stock TEA = new Stock("tea", "a", 1);
  static final Stock JAM = new Stock("jam", "b", 2);

  @Test
  void aDifferenceGivesTheFileTheLineAndHowToUpdate() throws IOException {
    write("stock.csv", "item,shelf,count\ntea,a,1\njam,b,3\n");

    messageOf(() -> assertThat(harness(false).wrote(STOCK, TEA, JAM)).matchesFixture("stock.csv"))
        .contains(
            "stock.csv\n  1 changed; 1 row matches", "changed    item=jam, shelf=b   (line 3)")
        .endsWith("If the new output is right, run again with -Dweir.update=true\n");
  }

  @Test
  void aMissingFixtureFailsAndSaysHowToCreateIt() {
    messageOf(() -> assertThat(harness(false).wrote(STOCK)).matchesFixture("stock.csv"))
        .contains("stock.csv does not exist", "To create the file", "-Dweir.update=true");
  }

  @Test
  void anUnknownColumnFailsEvenWithNoRows() {
    assertThatThrownBy(
            () -> assertThat(harness(false).wrote(STOCK)).matchesTable("| item | shelv |"))
        .isInstanceOf(FixtureException.class)
        .hasMessageContaining("Did you mean \"shelf\"?");
  }

  @Test
  void aNewFileHasTheComparedFieldsInAStableOrder() throws IOException {
    assertThat(
            updated(
                "s.csv",
                h ->
                    assertThat(h.wrote(STOCK, TEA, JAM))
                        .ignoringFields("shelf")
                        .matchesFixture("s.csv")))
        .isEqualTo("item,count\njam,2.0\ntea,1.0\n");
  }

  @Test
  void anUpdateTouchesOnlyTheRowsThatDiffer() throws IOException {
    write("s.csv", "item,shelf,count\ntea,old,1.001\ngone,c,7\njam,b,3\n");

    String file =
        updated(
            "s.csv",
            h ->
                assertThat(h.wrote(STOCK, TEA, JAM))
                    .ignoringFields("shelf")
                    .withTolerance("count", 0.01)
                    .keyedBy("item")
                    .matchesFixture("s.csv"));

    assertThat(file).isEqualTo("item,shelf,count\ntea,old,1.001\njam,b,2.0\n");
  }

  @Test
  void anUpdateAddsAColumnThatTheTypeHasGainedAndDropsOneThatItLost() throws IOException {
    write("gained.csv", "item,count\ntea,1\n");
    write("lost.csv", "item,shelf,count,price\ntea,a,1,9\n");

    for (String name : List.of("gained.csv", "lost.csv")) {
      assertThat(updated(name, h -> assertThat(h.wrote(STOCK, TEA)).matchesFixture(name)))
          .contains("shelf")
          .doesNotContain("price");
    }
  }

  @Test
  void anUpdateLeavesAFileAloneThatHasAFaultOfItsOwn() throws IOException {
    byte[] legacy = "item,shelf,count\ncafé,a,1\n".getBytes(StandardCharsets.ISO_8859_1);
    Path file = Files.write(root.resolve("s.csv"), legacy);

    assertThatThrownBy(() -> assertThat(harness(true).wrote(STOCK, TEA)).matchesFixture("s.csv"))
        .hasMessageContainingAll("withCharset", "The file is not updated.");
    assertThat(file).hasBinaryContent(legacy);
  }

  @Test
  void anUpdateKeepsTheOutputsOrderWhenThatCounts() throws IOException {
    write("s.csv", "item,shelf,count\njam,b,2\n");

    String file =
        updated(
            "s.csv",
            h ->
                assertThat(h.run(io -> io.writeInOrder(STOCK, List.of(TEA, JAM))).output(STOCK))
                    .inOrder()
                    .matchesFixture("s.csv"));

    assertThat(file).isEqualTo("item,shelf,count\ntea,a,1.0\njam,b,2\n");
  }

  @Test
  void anUpdateNeverWritesAnOrderThatTheOutputLacks() {
    messageOf(() -> assertThat(harness(true).wrote(STOCK, TEA)).inOrder().matchesFixture("s.csv"))
        .contains("has no order");
    assertThat(root.resolve("s.csv")).doesNotExist();
  }

  @Test
  void anUpdateWritesWindowsAndPanes() throws IOException {
    assertThat(
            updated("w.csv", h -> assertThat(StreamAssertTest.windowed(h)).matchesFixture("w.csv")))
        .startsWith("@windowStart,@windowEnd,@pane,user,count\n")
        .contains("2024-01-31T12:01:00Z,2024-01-31T12:02:00Z,ON_TIME,bob,5");
  }

  @Test
  void anUpdateWritesDeadLettersWithoutStackTraces() throws IOException {
    IoIdentifier<Rejected> bad = FailuresAssertTest.BAD;

    assertThat(
            updated(
                "bad.csv",
                h -> assertThat(FailuresAssertTest.run(h).failures(bad)).matchesFixture("bad.csv")))
        .startsWith("step,errorType,line,reason\nCheck,Range,99,too large\n");
  }

  @Test
  void mapsTakeTheirColumnsTypesFromTheOutputButNotOverJsonsOwn() throws IOException {
    write("text.json", "[{\"id\": 1, \"on\": \"true\"}, {\"id\": 2}]");
    var maps = harness(false).wrote(MAPS, Map.of("id", 1, "on", true), Map.of("id", 2));

    assertThat(maps).matchesTable("| id | on |\n| 1 | true |\n| 2 | |");
    messageOf(() -> assertThat(maps).matchesFixture("text.json"))
        .contains("on   expected \"true\" (text)   but was true (boolean)");
    assertThat(
            updated(
                "m.jsonl",
                h ->
                    assertThat(h.wrote(MAPS, Map.of("id", 0.1), Map.of("id", 2)))
                        .matchesFixture("m.jsonl")))
        .contains("0.1");
  }
}
