package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;

@PipelineTest
class DiffMessageTest {
  record Total(String country, String city, int year, double total) {}

  record Named(int id, String name) {}

  record Address(String city, List<String> lines) {}

  record Customer(String name, Address address, Map<String, Integer> visits) {}

  static final IoIdentifier<String> WORDS = IoIdentifier.of("words", String.class);
  static final IoIdentifier<Total> TOTALS = IoIdentifier.of("totals", Total.class);
  static final IoIdentifier<Named> NAMED = IoIdentifier.of("named", Named.class);
  static final IoIdentifier<Customer> CUSTOMERS = IoIdentifier.of("customers", Customer.class);
  static final IoIdentifier<Map<String, Object>> MAPS =
      IoIdentifier.of("maps", new GenericType<>() {});

  @Test
  void listsMissingAndUnexpectedRows(ListHarness harness) {
    var words = harness.wrote(WORDS, "y", "a", "x");

    messageOf(() -> assertThat(words).containsExactlyInAnyOrder("a", "b", "c"))
        .isEqualTo(
            """
            Output "words" differs from the expected rows
              2 missing, 2 unexpected; 1 row matches

            missing    b
            missing    c
            unexpected x
            unexpected y
            """);
  }

  @Test
  void countsCopies(ListHarness harness) {
    var words = harness.wrote(WORDS, "a", "b", "b");

    messageOf(() -> assertThat(words).containsExactlyInAnyOrder("a", "a", "b"))
        .endsWith(
            """
            missing    a   (expected 2 copies, found 1)
            unexpected b   (expected 1 copy, found 2)
            """);
  }

  @Test
  void pairsNearRowsAndShowsOnlyWhatDiffers(ListHarness harness) {
    Total padded = new Total("Spain", "Bilbao ", 2001, 0);
    var totals =
        harness.wrote(
            TOTALS,
            new Total("Spain", "Madrid", 2001, 5086635),
            new Total("Spain", "Barcelona", 2001, 1155661),
            padded,
            padded);
    String table =
        """
        | country | city      | year | total   |
        | Spain   | Madrid    | 2001 | 5086635 |
        | Spain   | Barcelona | 2001 | 2208652 |
        | Spain   | Bilbao    | 2001 | 546043  |
        """;

    messageOf(() -> assertThat(totals).keyedBy("city", "year").matchesTable(table))
        .isEqualTo(
            """
            Output "totals" differs from the inline table
              1 changed, 1 missing, 2 unexpected; 1 row matches

            changed    city=Barcelona, year=2001   (line 3)
                         total   expected 2208652.0   but was 1155661.0
            missing    country=Spain, city=Bilbao, year=2001, total=546043.0   (line 4)
            unexpected country=Spain, city="Bilbao ", year=2001, total=0.0   (2 copies)
            """);
    messageOf(() -> assertThat(totals).matchesTable(table))
        .contains("changed    country=Spain, city=Barcelona, year=2001   (line 3)");
  }

  @Test
  void aTextThatOnlyStartsTheSameDiffersAndNullsAreEqual(ListHarness harness) {
    var named = harness.wrote(NAMED, new Named(1, "oneone"), new Named(2, null));

    assertThat(named).contains(new Named(2, null));
    messageOf(
            () ->
                assertThat(named)
                    .containsExactlyInAnyOrder(new Named(1, "one"), new Named(2, null)))
        .contains("name   expected one   but was oneone");
  }

  @Test
  void showsTypesWhenValuesPrintAlike(ListHarness harness) {
    var maps = harness.wrote(MAPS, Map.of("active", true));

    messageOf(() -> assertThat(maps).containsExactlyInAnyOrder(Map.of("active", "true")))
        .contains("active", "expected \"true\" (text)", "but was true (boolean)");
  }

  @Test
  void showsInvisibleAndLookAlikeCharacters(ListHarness harness) {
    var named = harness.wrote(NAMED, new Named(1, "a\u00A0b\u200B"), new Named(2, "c\u0430t"));

    messageOf(
            () ->
                assertThat(named)
                    .containsExactlyInAnyOrder(new Named(1, "a b"), new Named(2, "cat")))
        .contains("but was \"a\\u00A0b\\u200B\"", "(character 2 is U+0430, not U+0061)");
  }

  @Test
  void showsWhereALongTextDiffers(ListHarness harness) {
    String start = "x".repeat(5000);
    var words = harness.wrote(WORDS, start + "left");

    messageOf(() -> assertThat(words).containsExactlyInAnyOrder(start + "riot"))
        .contains("xxriot\" but was ...\"xx", "(from character 5001)")
        .hasSizeLessThan(700);
  }

  @Test
  void namesNestedPlaces(ListHarness harness) {
    var customers =
        harness.wrote(
            CUSTOMERS,
            new Customer("ann", new Address("Oslo", List.of("b", "a")), Map.of("may", 1)));
    Customer expected =
        new Customer("ann", new Address("Bergen", List.of("a", "b")), Map.of("may", 2, "june", 1));

    messageOf(() -> assertThat(customers).keyedBy("name").containsExactlyInAnyOrder(expected))
        .endsWith(
            """
            changed    name=ann
                         address.city    expected Bergen   but was Oslo
                         address.lines   expected [a, b]   but was [b, a]   (the same items in another order)
                         visits[june]    expected 1   but was (absent)
                         visits[may]     expected 2   but was 1
            """);
  }

  @Test
  void staysShortHoweverLargeTheData(ListHarness harness) {
    var named =
        harness.wrote(
            NAMED,
            IntStream.range(0, 30_000).mapToObj(i -> new Named(i, "a")).toArray(Named[]::new));
    List<Named> expected = IntStream.range(5_000, 35_000).mapToObj(i -> new Named(i, "b")).toList();

    messageOf(() -> assertThat(named).containsExactlyInAnyOrderElementsOf(expected))
        .contains("25,000 changed, 5,000 missing, 5,000 unexpected; 0 rows match")
        .endsWith("... and 24,990 more changed, 4,990 more missing, 4,990 more unexpected\n")
        .hasSizeLessThan(2000);
  }

  @Test
  void carriesBothSidesForTheIde(ListHarness harness) {
    var words = harness.wrote(WORDS, "c", "a");

    AssertionFailedError error =
        assertThrows(
            AssertionFailedError.class,
            () ->
                assertThat(words)
                    .as("after %s", "sorting")
                    .keyedBy("value")
                    .containsExactlyInAnyOrder("b", "a"));

    assertThat(error).hasMessageStartingWith("[after sorting] Output \"words\" differs");
    assertThat(error.getExpected().getValue()).isEqualTo("a\nb");
    assertThat(error.getActual().getValue()).isEqualTo("a\nc");
  }

  @Test
  void saysWhenAnExpectationLeavesAColumnOut(ListHarness harness) {
    var named = harness.wrote(NAMED, new Named(1, "one"));

    messageOf(() -> assertThat(named).matchesTable("| id |\n| 1 |"))
        .contains("The expectation leaves out \"name\", and so expects null there.");
  }
}
