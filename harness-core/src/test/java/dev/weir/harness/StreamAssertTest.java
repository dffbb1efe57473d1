package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.harness.internal.run.RowContext;
import dev.weir.harness.internal.run.RowContext.Firing;
import dev.weir.harness.internal.run.RowContext.Window;
import java.time.Instant;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

@PipelineTest
class StreamAssertTest {
  record Hits(String user, long count) {}

  static final IoIdentifier<String> CLICKS = IoIdentifier.of("clicks", String.class);
  static final IoIdentifier<Hits> HITS = IoIdentifier.of("hits", Hits.class);

  static Instant at(int minute) {
    return Instant.parse("2024-01-31T12:00:00Z").plusSeconds(60L * minute);
  }

  static RowContext pane(int minute, String timing, boolean last) {
    return new RowContext(
        at(minute), new Window(at(minute), at(minute + 1)), new Firing(timing, last), 0, false);
  }

  static Captured<Hits> windowed(ListHarness harness) {
    harness
        .stub(CLICKS)
        .withTimeline(Timeline.<String>on(LocalDate.of(2024, 1, 31)).at("12:00", "x"));
    return harness
        .run(
            io -> {
              io.read(CLICKS);
              var sink = io.sink(HITS);
              sink.add(new Hits("ann", 1), pane(0, "ON_TIME", false));
              sink.add(new Hits("ann", 2), pane(0, "LATE", true));
              sink.add(new Hits("bob", 5), pane(1, "ON_TIME", true));
            })
        .output(HITS);
  }

  @Test
  void windowsAndPanesComposeWithTheChecks(ListHarness harness) {
    var hits = windowed(harness);

    assertThat(hits)
        .inWindow(at(0), at(1))
        .hasSize(2)
        .inPane(Pane.LATE)
        .contains(new Hits("ann", 2));
    assertThat(hits).inWindow("12:01", "12:02").matchesTable("| user | count |\n| bob | 5 |");
    assertThat(hits).inPane(Pane.FINAL).hasTimestamps(at(1), at(0));
    assertThat(hits).inPane(Pane.EARLY).isEmpty();
    messageOf(() -> assertThat(hits).inPane(Pane.LATE).hasTimestamps(at(1)))
        .contains("Output \"hits\" in pane LATE differs from the expected timestamps")
        .contains("missing    2024-01-31T12:01:00Z", "unexpected 2024-01-31T12:00:00Z");
  }

  @Test
  void anEmptyWindowFailsEveryCheckButIsEmpty(ListHarness harness) {
    var empty = assertThat(windowed(harness)).inWindow("12:00", "12:02");

    empty.isEmpty();
    messageOf(empty::containsExactlyInAnyOrder)
        .isEqualTo(
            """
            Output "hits" in window [2024-01-31T12:00:00Z, 2024-01-31T12:02:00Z) holds no rows. If that is right, use isEmpty().

            The windows that exist:
              window [2024-01-31T12:00:00Z, 2024-01-31T12:01:00Z), pane LATE: 1 row
              window [2024-01-31T12:00:00Z, 2024-01-31T12:01:00Z), pane ON_TIME: 1 row
              window [2024-01-31T12:01:00Z, 2024-01-31T12:02:00Z), pane ON_TIME: 1 row
            """);
    messageOf(() -> empty.hasSize(0)).contains("holds no rows");
    messageOf(() -> empty.matchesTable("| user | count |")).contains("holds no rows");
    messageOf(() -> empty.doesNotContain(new Hits("x", 1))).contains("holds no rows");
  }

  @Test
  void aTableCanStateWindowsAndPanesAndItsDiffIsGroupedByThem(ListHarness harness) {
    var hits = windowed(harness);
    String table =
        """
        | @windowStart | @windowEnd | @pane   | user | count |
        | 12:00        | 12:01      | ON_TIME | ann  | 1     |
        | 12:00        | 12:01      | LATE    | ann  | 2     |
        | 12:01        | 12:02      | ON_TIME | bob  | 5     |
        """;

    assertThat(hits).matchesTable(table);
    messageOf(
            () ->
                assertThat(hits)
                    .matchesTable(
                        table.replace("| 2 ", "| 3 ") + "| 12:02 | 12:03 | ON_TIME | cy | 1 |"))
        .isEqualTo(
            """
            Output "hits" differs from the inline table
              1 changed, 1 missing; 2 rows match

            window [2024-01-31T12:00:00Z, 2024-01-31T12:01:00Z), pane LATE
            changed    user=ann   (line 3)
                         count   expected 3   but was 2

            window [2024-01-31T12:02:00Z, 2024-01-31T12:03:00Z), pane ON_TIME
            missing    user=cy, count=1   (line 5)
            """);
    messageOf(() -> assertThat(hits).matchesTable(table.replace("LATE ", "EARLY")))
        .contains("@pane   expected EARLY   but was LATE");
  }

  @Test
  void scopesThatTheOutputCannotHaveFail(ListHarness harness) {
    var plain = harness.wrote(HITS, new Hits("ann", 1));

    messageOf(() -> assertThat(plain).inWindow(at(0), at(1)).isEmpty()).contains("is not windowed");
    messageOf(() -> assertThat(plain).inPane(Pane.LATE).isEmpty()).contains("has no panes");
    messageOf(() -> assertThat(plain).inBatch(1).isEmpty())
        .contains("no Spark streaming query wrote it");
  }

  @Test
  void microBatchesShowTheEndStateUnlessAsked(ListHarness harness) {
    Run run =
        harness.run(
            io -> {
              var sink = io.sink(HITS);
              sink.add(new Hits("ann", 1), new RowContext(null, null, null, 1, true));
              sink.add(new Hits("ann", 2), new RowContext(null, null, null, 2, false));
              sink.noteBatch(3);
            });

    assertThat(run.output(HITS)).containsExactlyInAnyOrder(new Hits("ann", 2));
    assertThat(run.output(HITS)).inBatch(1).contains(new Hits("ann", 1)).inBatch(3).isEmpty();
    assertThat(run.output(HITS))
        .matchesTable("| @batch | user | count |\n| 1 | ann | 1 |\n| 2 | ann | 2 |");
    messageOf(() -> assertThat(run.output(HITS)).inBatch(4).isEmpty())
        .isEqualTo("Output \"hits\" has no batch 4: its batches are 1 to 3.\n");
  }
}
