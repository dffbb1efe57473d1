package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.harness.fixture.FixtureException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

@PipelineTest
class WiringTest {
  static final IoIdentifier<String> LINES = IoIdentifier.of("lines", String.class);
  static final IoIdentifier<String> WORDS = IoIdentifier.of("words", String.class);
  static final ListHarness.Job COPY = io -> io.write(WORDS, io.read(LINES));

  record Order(String id, int quantity, String note) {}

  static final IoIdentifier<Order> ORDERS = IoIdentifier.of("orders", Order.class);

  @Test
  void readWithNoStubNamesTheStubbedIds(ListHarness harness) {
    harness.stub(IoIdentifier.of("line", String.class)).with("a");

    messageOf(() -> harness.run(COPY))
        .isEqualTo(
            """
            The job reads "lines" (String), which has no stub. Did you mean "line"?
              Stubbed ids: "line"
              Call harness.stub(id).with(...) before the run, or .empty() for no rows.
            """);
  }

  @Test
  void aJobCannotSwallowAWiringError(ListHarness harness) {
    ListHarness.Job careless =
        io -> {
          try {
            io.read(LINES);
          } catch (Throwable swallowed) {
            io.write(WORDS, List.of());
          }
        };

    messageOf(() -> harness.run(careless)).contains("which has no stub");
  }

  @Test
  void stubNeverRead(ListHarness harness) {
    harness.stub(LINES).with("a");
    harness.stub(ORDERS).empty();

    messageOf(() -> harness.run(COPY))
        .isEqualTo(
            """
            The job never read the stub "orders".
              Ids that it read: "lines"
              Remove the stub. If it is for a later run, make it after this one.
            """);
  }

  @Test
  void outputNeverWritten(ListHarness harness) {
    harness.stub(LINES).with("a");
    Run run = harness.run(COPY);

    messageOf(() -> run.output(IoIdentifier.of("word", String.class)))
        .isEqualTo(
            """
            The job never wrote to "word". Did you mean "words"?
              Outputs that it wrote: "words"
            """);
    messageOf(() -> run.output(LINES)).contains("That is one of its inputs.");
  }

  @Test
  void oneNameWithTwoTypes(ListHarness harness) {
    harness.stub(IoIdentifier.of("lines", Long.class)).with(1L);

    messageOf(() -> harness.run(COPY))
        .contains("\"lines\" is used with two types: java.lang.Long and java.lang.String")
        .contains("Known ids: \"lines\"");
  }

  @Test
  void outputAskedForWithAnotherType(ListHarness harness) {
    Run run = harness.run(io -> io.write(WORDS, List.of()));

    messageOf(() -> run.output(IoIdentifier.of("words", Long.class))).contains("two types");
  }

  @Test
  void stubWithoutContent(ListHarness harness) {
    harness.stub(LINES);

    messageOf(() -> harness.run(COPY)).contains("Stub \"lines\" was given nothing");
  }

  @Test
  void secondStubBeforeAnyRunWouldLoseTheFirst(ListHarness harness) {
    harness.stub(LINES).with("a").with("b");

    messageOf(() -> harness.stub(LINES)).contains("\"lines\" is stubbed twice with no run between");
    assertThat(harness.run(COPY).output(WORDS)).containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void readingTwiceWorksAndWritingTwiceCapturesBoth(ListHarness harness) {
    harness.stub(LINES).with("a");

    Run run =
        harness.run(
            io -> {
              COPY.run(io);
              COPY.run(io);
            });

    assertThat(run.output(WORDS)).containsExactlyInAnyOrder("a", "a");
  }

  @Test
  void eachRunKeepsItsOwnOutputsAndAStubStaysUntilReplaced(ListHarness harness) {
    harness.stub(LINES).with("a");
    Run first = harness.run(COPY);
    Run second = harness.run(COPY);
    harness.stub(LINES).empty();
    Run third = harness.run(COPY);

    assertThat(first.output(WORDS)).containsExactlyInAnyOrder("a");
    assertThat(second.output(WORDS)).containsExactlyInAnyOrder("a");
    assertThat(third.output(WORDS)).isEmpty();
  }

  @Test
  void theJobsOwnExceptionIsTheDirectCause(ListHarness harness) {
    IOException own = new IOException("disk full");

    assertThatThrownBy(
            () ->
                harness.run(
                    io -> {
                      throw own;
                    }))
        .isInstanceOf(JobFailedException.class)
        .hasMessage("The job threw java.io.IOException: disk full")
        .cause()
        .isSameAs(own);
  }

  @Test
  void templateFillsWhatATableLeavesOut(ListHarness harness) {
    harness.stub(ORDERS).withDefaults(new Order("x", 7, "usual")).withTable("| id |\n| a |");

    Run run = harness.run(io -> io.write(ORDERS, io.read(ORDERS)));

    assertThat(run.output(ORDERS)).containsExactlyInAnyOrder(new Order("a", 7, "usual"));
  }

  @Test
  void aBadTableFailsTheRunAsItself(ListHarness harness) {
    harness.stub(ORDERS).withTable("| id | quantity |\n| a | many |");

    assertThatThrownBy(() -> harness.run(io -> io.read(ORDERS)))
        .isInstanceOf(FixtureException.class)
        .hasMessageContainingAll("quantity", "many");
  }
}
