package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

@PipelineTest
class ChecksTest {
  static final IoIdentifier<String> WORDS = IoIdentifier.of("words", String.class);

  @Test
  void contains(ListHarness harness) {
    var words = harness.wrote(WORDS, "b", "a");

    assertThat(words).contains("a").contains("a", "b");
    messageOf(() -> assertThat(words).contains("a", "c"))
        .isEqualTo(
            """
            Output "words" lacks expected rows
              1 missing; 1 row matches

            missing    c

            It holds 2 rows:
              a
              b
            """);
    messageOf(() -> assertThat(words).contains("a", "a")).contains("(expected 2 copies, found 1)");
    messageOf(() -> assertThat(words).contains()).contains("contains was given no rows");
  }

  @Test
  void doesNotContain(ListHarness harness) {
    var words = harness.wrote(WORDS, "b", "a");

    assertThat(words).doesNotContain("c");
    messageOf(() -> assertThat(words).doesNotContain("c", "a"))
        .isEqualTo("Output \"words\" holds 1 row that it should not:\n  a\n");
    messageOf(() -> assertThat(harness.wrote(WORDS)).doesNotContain("a"))
        .contains("holds no rows, so doesNotContain would check nothing");
  }

  @Test
  void sizes(ListHarness harness) {
    var words = harness.wrote(WORDS, "b", "a");

    assertThat(words).hasSize(2);
    assertThat(harness.wrote(WORDS)).isEmpty().hasSize(0).containsExactlyInAnyOrder();
    messageOf(() -> assertThat(words).hasSize(3))
        .isEqualTo("Output \"words\" should hold 3 rows, but holds 2 rows:\n  a\n  b\n");
    messageOf(() -> assertThat(words).isEmpty())
        .startsWith("Output \"words\" should be empty, but");
  }

  @Test
  void singleElement(ListHarness harness) {
    assertThat(harness.wrote(WORDS, "a")).singleElement().isEqualTo("a");
    messageOf(() -> assertThat(harness.wrote(WORDS)).singleElement())
        .isEqualTo("Output \"words\" should hold 1 row, but holds no rows\n");
    messageOf(() -> assertThat(harness.wrote(WORDS, "a", "b")).singleElement())
        .isEqualTo("Output \"words\" should hold 1 row, but holds 2 rows:\n  a\n  b\n");
    messageOf(() -> assertThat(harness.wrote(WORDS, "a")).singleElement().isEqualTo("b"))
        .startsWith("[Output \"words\"]");
  }

  @Test
  void allSatisfy(ListHarness harness) {
    var words = harness.wrote(WORDS, "a", "bb");

    assertThat(words).allSatisfy(word -> assertThat(word).isNotEmpty());
    messageOf(() -> assertThat(words).allSatisfy(word -> assertThat(word).hasSize(1)))
        .startsWith(
            "Output \"words\": the requirements fail for 1 of 2 rows\n  bb\n    Expected size");
    messageOf(() -> assertThat(harness.wrote(WORDS)).allSatisfy(word -> {}))
        .contains("holds no rows, so allSatisfy would check nothing");
  }

  @Test
  void order(ListHarness harness) {
    var words = harness.run(io -> io.writeInOrder(WORDS, List.of("a", "c", "b"))).output(WORDS);

    assertThat(words).containsExactly("a", "c", "b").containsExactlyInAnyOrder("a", "b", "c");
    messageOf(() -> assertThat(words).containsExactly("a", "b", "c"))
        .isEqualTo(
            """
            Output "words" has the right rows, but in another order
              at row 2
              expected b
              but was  c
            """);
    messageOf(() -> assertThat(words).inOrder().matchesTable("| value |\n| c |\n| a |\n| b |"))
        .contains("at row 1 (line 2)");
    messageOf(() -> assertThat(words).containsExactly("a", "c")).contains("unexpected b");
    messageOf(() -> assertThat(harness.wrote(WORDS, "a")).containsExactly("a"))
        .contains("has no order", "containsExactlyInAnyOrder");
  }

  @Test
  void equalityOfTheOutputItselfIsRefused(ListHarness harness) {
    var words = harness.wrote(WORDS, "a");

    messageOf(() -> assertThat(words).isEqualTo(List.of("a")))
        .isEqualTo(
            "Output \"words\": isEqualTo does not look at the rows. Use containsExactlyInAnyOrder.\n");
    messageOf(() -> assertThat(words).isNotEqualTo(List.of("a"))).contains("Use doesNotContain.");
    messageOf(() -> assertThat(words).isNotIn("a", "b")).contains("isNotIn does not look at");
    messageOf(() -> assertThat(words).isNotIn(List.of("a"))).contains("isNotIn does not look at");
  }

  @Test
  void nullRows(ListHarness harness) {
    var words = harness.wrote(WORDS, "null", null);

    assertThat(words).containsExactlyInAnyOrder(null, "null");
    messageOf(() -> assertThat(words).containsExactlyInAnyOrder("null", "null"))
        .contains("missing    \"null\"", "unexpected null");
  }

  @Test
  void softAssertionsCollectEveryFailure(ListHarness harness) {
    var words = harness.wrote(WORDS, "a");
    SoftAssertions softly = new SoftAssertions();

    assertThat(words).softly(softly).as("sizes").hasSize(2).isEmpty().contains("a");
    assertThat(words).softly(softly).singleElement().isEqualTo("b");
    softly.check(() -> assertThat(words).doesNotContain("a"));

    assertThat(softly.assertionErrorsCollected()).hasSize(4);
    messageOf(softly::assertAll)
        .contains("[sizes] Output \"words\" should hold 2 rows", "should be empty", "should not");
  }
}
