package dev.weir.examples.toll;

import static dev.weir.examples.toll.TollStreamingJob.BAD_MESSAGES;
import static dev.weir.examples.toll.TollStreamingJob.MESSAGES;
import static dev.weir.examples.toll.TollStreamingJob.REJECTED_STATS;
import static dev.weir.examples.toll.TollStreamingJob.STATS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.Pane;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.bigquery.LocalBigQuery;
import dev.weir.harness.bigquery.LocalTable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dweir.repeat=50} runs each test 50 times. */
@PipelineTest
class TollStreamingJobTest {
  private static final LocalDate DAY = LocalDate.parse("2024-12-30");
  private static final Instant NOON = Instant.parse("2024-12-30T12:00:00Z");

  private BeamHarness harness;
  private LocalTable<WindowStats> table;

  static IntStream repetitions() {
    return IntStream.rangeClosed(1, Integer.getInteger("weir.repeat", 2));
  }

  @BeforeEach
  void createTable(BeamHarness harness, LocalBigQuery bigQuery) {
    this.harness = harness;
    table =
        bigQuery
            .table("toll.booth_stats_realtime", WindowStats.class)
            .withSchema("toll-bigquery/schemas/booth_stats_realtime.json");
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void entriesOnTimeGiveOneRowABoothAndMinute(int repetition) {
    Run run =
        run(
            Timeline.<String>on(DAY)
                .at("12:00:10", "north,2024-12-30T12:00:10Z,KR 1234,2.50")
                .at("12:00:59", "north,2024-12-30T12:00:59Z,GD 5678,7.00")
                .at("12:00:30", "south,2024-12-30T12:00:30Z,PO 9012,4.20")
                .at("12:01:00", "north,2024-12-30T12:01:00Z,LU 3456,2.50"));

    assertThat(table.content())
        .matchesTable(
            """
        | window_start         | booth_id | vehicles | total_toll |
        | 2024-12-30T12:00:00Z | north    | 2        | 9.50       |
        | 2024-12-30T12:00:00Z | south    | 1        | 4.20       |
        | 2024-12-30T12:01:00Z | north    | 1        | 2.50       |
        """);
    assertThat(run.output(STATS)).inPane(Pane.ON_TIME).hasSize(3);
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void aLateEntryCorrectsItsMinute(int repetition) {
    Run run =
        run(
            Timeline.<String>on(DAY)
                .at("12:00:10", "north,2024-12-30T12:00:10Z,KR 1234,2.50")
                .advanceWatermarkTo("12:01:30")
                .at("12:00:40", "north,2024-12-30T12:00:40Z,GD 5678,7.00"));

    assertThat(run.output(STATS)).inPane(Pane.ON_TIME).containsExactlyInAnyOrder(north(1, "2.50"));
    assertThat(run.output(STATS)).inPane(Pane.LATE).containsExactlyInAnyOrder(north(2, "9.50"));
    assertThat(run.droppedAsLate()).isZero();
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void anEntryOverAMinuteLateIsDropped(int repetition) {
    Run run =
        run(
            Timeline.<String>on(DAY)
                .at("12:00:10", "north,2024-12-30T12:00:10Z,KR 1234,2.50")
                .advanceWatermarkTo("12:02:01")
                .at("12:00:40", "north,2024-12-30T12:00:40Z,GD 5678,7.00"));

    assertThat(table.content()).containsExactlyInAnyOrder(north(1, "2.50"));
    assertThat(run.droppedAsLate()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void aRejectedRowAndABadMessageAreSetAside(int repetition) {
    Run run =
        run(
            Timeline.<String>on(DAY)
                .at("12:00:10", "north,2024-12-30T12:00:10Z,KR 1234,2.50")
                .at("12:00:20", "north-east,2024-12-30T12:00:20Z,GD 5678,7.00")
                .at("12:00:30", "south,maintenance"));

    assertThat(table.content()).containsExactlyInAnyOrder(north(1, "2.50"));
    assertThat(run.failures(REJECTED_STATS))
        .withMessageContaining("Column booth_id: it is STRING(8)")
        .singleElement()
        .returns("north-east", letter -> letter.row().boothId());
    assertThat(run.failures(BAD_MESSAGES))
        .fromStep("Parse")
        .withInput("south,maintenance")
        .hasSize(1);
  }

  private Run run(Timeline<String> messages) {
    harness.stub(MESSAGES).withTimeline(messages);
    return harness.runMain(
        TollStreamingJob::main,
        "--subscription=projects/toll-road/subscriptions/entries",
        "--deadLetterTopic=projects/toll-road/topics/dead-letters");
  }

  private static WindowStats north(long vehicles, String toll) {
    return new WindowStats(NOON, "north", vehicles, new BigDecimal(toll));
  }
}
