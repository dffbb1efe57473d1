package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static dev.weir.harness.MatchesFixtureTest.JAM;
import static dev.weir.harness.MatchesFixtureTest.MAPS;
import static dev.weir.harness.MatchesFixtureTest.STOCK;
import static dev.weir.harness.MatchesFixtureTest.TEA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.harness.LookAlikeRowsTest.Animal;
import dev.weir.harness.LookAlikeRowsTest.Dog;
import dev.weir.harness.MatchesFixtureTest.Stock;
import dev.weir.harness.fixture.FixtureException;
import dev.weir.harness.fixture.FixtureOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An update loses nothing that the file held, and leaves no weaker expectation. */
class UpdateKeepsTest extends MatchesFixtureTestBase {
  record Audit(long at) {}

  record Entry(String id, Audit audit) {}

  static final FixtureOptions REMARKS = FixtureOptions.defaults().ignoringColumns("remark");

  String updatedInOrder(String name, Stock... rows) throws IOException {
    return updated(
        name,
        h ->
            assertThat(h.run(io -> io.writeInOrder(STOCK, List.of(rows))).output(STOCK))
                .inOrder()
                .withTolerance("count", 0.5)
                .matchesFixture(name, REMARKS));
  }

  @Test
  void aChangedRowKeepsItsRemark() throws IOException {
    write("s.csv", "item,remark,shelf,count\ntea,\"sold, mostly\",a,9\n");
    write("s.md", "| item | shelf | count | remark |\n| tea | a | 9 | sold |\n");

    assertThat(
            updated("s.csv", h -> assertThat(h.wrote(STOCK, TEA)).matchesFixture("s.csv", REMARKS)))
        .endsWith("\ntea,\"sold, mostly\",a,1.0\n");
    assertThat(
            updated("s.md", h -> assertThat(h.wrote(STOCK, TEA)).matchesFixture("s.md", REMARKS)))
        .endsWith("\n| tea | a | 1.0 | sold |\n");
  }

  @Test
  void rowsThatOnlyMoveStayAsTyped() throws IOException {
    String header = "item,shelf,count,remark\n";
    write("s.csv", header + "tea,a,1.00,first\njam,b,2,second\ngone,z,0,\n");

    assertThat(updatedInOrder("s.csv", new Stock("new", "c", 7), TEA, new Stock("jam", "b", 5)))
        .isEqualTo(header + "new,c,7.0,\ntea,a,1.00,first\njam,b,5.0,second\n");
    write("s.csv", header + "tea,a,1.00,first\njam,b,2,second\n");
    assertThat(updatedInOrder("s.csv", JAM, TEA))
        .isEqualTo(header + "jam,b,2,second\ntea,a,1.00,first\n");
  }

  @Test
  void rowsThatAreNearEachOtherDoNotChangePlaces() throws IOException {
    String text = "item,shelf,count\ntea,a,1.2\ntea,a,0.9\n";
    write("s.csv", text);

    assertThat(updatedInOrder("s.csv", TEA, new Stock("tea", "a", 1.1))).isEqualTo(text);
  }

  @Test
  void partFilesAreUpdatedInOrderByPosition() throws IOException {
    Files.createDirectory(root.resolve("out"));
    write("out/part-0.csv", "item,shelf,count\ntea,a,1\n");
    write("out/part-1.csv", "item,shelf,count\ntea,a,1\ngone,z,0\n");

    assertThat(harness(true).run(io -> io.writeInOrder(STOCK, List.of(TEA, JAM))).output(STOCK))
        .inOrder()
        .matchesFixture("out");

    assertThat(root.resolve("out/part-0.csv")).hasContent("item,shelf,count\ntea,a,1\n");
    assertThat(root.resolve("out/part-1.csv")).hasContent("item,shelf,count\njam,b,2.0\n");
  }

  @Test
  void aFileThatIsWrittenAnewKeepsItsStreamColumns() throws IOException {
    write("w.csv", "@timestamp,user,renamed\n2024-01-31T12:00:00Z,bob,1\n");

    assertThat(
            updated("w.csv", h -> assertThat(StreamAssertTest.windowed(h)).matchesFixture("w.csv")))
        .startsWith("@windowStart,@windowEnd,@pane,@timestamp,user,count\n");
  }

  @Test
  void aNewFileForOneWindowStillStatesThePanes() throws IOException {
    assertThat(
            updated(
                "w.csv",
                h ->
                    assertThat(StreamAssertTest.windowed(h))
                        .inWindow("12:00", "12:01")
                        .matchesFixture("w.csv")))
        .isEqualTo("@pane,user,count\nLATE,ann,2\nON_TIME,ann,1\n");
  }

  @Test
  void aChangedRowGainsTheComparedFieldsOfAListButNotTheIgnoredOnes() throws IOException {
    write("i.jsonl", "{\"id\": \"1\"}\n");

    assertThat(
            updated(
                "i.jsonl",
                h ->
                    assertThat(h.wrote(OptionsTest.INVOICES, OptionsTest.invoice("1", "x", "2", 0)))
                        .ignoringFields("lines.amount", "taxes")
                        .matchesFixture("i.jsonl")))
        .isEqualTo("{\"id\": \"1\", \"lines\": [{\"sku\": \"x\"}]}\n");
  }

  @Test
  void aFileThatChoosesTheComparedColumnsIsNeverWrittenAnew() throws IOException {
    write("s.csv", "item,cont\ntea,1\n");

    assertThatThrownBy(
            () ->
                assertThat(harness(true).wrote(STOCK, TEA))
                    .comparingOnlyGivenFields()
                    .matchesFixture("s.csv"))
        .isInstanceOf(FixtureException.class)
        .hasMessageContainingAll("Did you mean \"count\"?", "its columns say which fields");
    assertThat(root.resolve("s.csv")).hasContent("item,cont\ntea,1\n");
  }

  @Test
  void theFieldsOfASubclassAreWrittenAndCompared() throws IOException {
    IoIdentifier<Animal> pets = LookAlikeRowsTest.PETS;

    assertThat(
            updated(
                "p.csv",
                h ->
                    assertThat(h.wrote(pets, new Animal("tom"), new Dog("rex", 3)))
                        .matchesFixture("p.csv")))
        .isEqualTo("name,@type,tricks\nrex,Dog,3\ntom,,\n");
    messageOf(
            () ->
                assertThat(harness(false).wrote(pets, new Animal("tom"), new Dog("rex", 4)))
                    .matchesFixture("p.csv"))
        .contains("tricks   expected 3   but was 4");
  }

  @Test
  void anUntypedMapWhoseKeysAreDataIsWrittenWithItsOwnKeysOnly() throws IOException {
    List<Map<String, Object>> rows =
        IntStream.range(100, 300)
            .mapToObj(i -> Map.<String, Object>of("by", Map.of("u" + i, 0.1)))
            .toList();
    Consumer<ListHarness> test =
        h -> assertThat(h.run(io -> io.write(MAPS, rows)).output(MAPS)).matchesFixture("m.jsonl");

    String file = updated("m.jsonl", test);
    write("m.jsonl", file.replace("u100", "u99"));

    assertThat(file).startsWith("{\"by\": {\"u100\": 0.1}}\n");
    messageOf(() -> test.accept(harness(false))).contains("by[u99]");
  }

  @Test
  void anUpdateFailsIfTheNextRunWould() {
    var entries =
        harness(true).wrote(IoIdentifier.of("entries", Entry.class), new Entry("a", new Audit(1)));

    messageOf(() -> assertThat(entries).ignoringFields("audit.at").matchesFixture("e.csv"))
        .contains("audit   expected null", "cannot state this difference. Ignore those fields");
  }
}
