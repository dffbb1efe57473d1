package dev.weir.examples.toll;

import static dev.weir.bigquery.BigQueryConnector.queryFromBigQuery;
import static dev.weir.bigquery.BigQueryConnector.writeBoundedToBigQuery;
import static dev.weir.examples.toll.TollBatchJob.TRIPS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.bigquery.BigQueryPartition;
import dev.weir.bigquery.BigQueryQuery;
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
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.joda.time.Duration;
import org.junit.jupiter.api.Test;

/** The flawed drafts of the walkthrough, each with the failure that it gives. */
@PipelineTest
class TollDraftsTest {
  private static final LocalDate DAY = LocalDate.parse("2024-12-30");

  private static BigQueryQuery<BoothTrips> pastedDate(LocalDate day) {
    return BigQueryQuery.of(
        """
        SELECT booth_id, COUNT(*) AS trips, 0.0 AS average_seconds
        FROM toll.booth_entry
        WHERE DATE(entry_time) = %s
        GROUP BY booth_id
        """
            .formatted(day));
  }

  @Test
  void aStubPassesTheDateWithoutQuotes(BeamHarness harness) {
    harness.stub(TRIPS).with(new BoothTrips("north", 1, 600));

    assertThat(runQuery(harness, pastedDate(DAY)).output(TRIPS)).hasSize(1);
  }

  @Test
  void localBigQueryCatchesTheDateWithoutQuotes(BeamHarness harness, LocalBigQuery bigQuery) {
    bigQuery
        .table("toll.booth_entry", BoothEntry.class)
        .withFixture("toll-bigquery/booth_entry.csv");

    assertThatThrownBy(() -> runQuery(harness, pastedDate(DAY)))
        .hasMessage(
            """
            The query of "trips" fails: No matching signature for operator = for argument types: DATE, INT64 [at 3:7]

              WHERE DATE(entry_time) = 2024-12-30
                    ^

            Without quotes, 2024-12-30 is a subtraction. Pass the date with BigQueryQuery.withParameter, or write DATE '2024-12-30'.
            """
                .stripTrailing());
  }

  @Test
  void writingTheWholeTableErasesOtherDays(BeamHarness harness, LocalBigQuery bigQuery) {
    DailyStats dayBefore = new DailyStats(DAY.minusDays(1), "north", 9, BigDecimal.TEN, 0, null);
    DailyStats today = new DailyStats(DAY, "north", 1, BigDecimal.ONE, 0, null);
    LocalTable<DailyStats> stats =
        bigQuery.table("toll.booth_stats_daily", DailyStats.class).partitionedByDay("day");
    stats.with(dayBefore);
    BigQueryPartition<DailyStats> target =
        BigQueryPartition.notPartitioned("toll.booth_stats_daily");

    harness.run(
        pipeline ->
            pipeline
                .apply(Create.of(today))
                .apply(writeBoundedToBigQuery(TollBatchJob.STATS, target)));

    assertThatThrownBy(
            () ->
                assertThat(stats.contentOf(DAY.minusDays(1))).containsExactlyInAnyOrder(dayBefore))
        .hasMessageStartingWith(
            """
            Table "toll.booth_stats_daily$20241229" differs from the expected rows
              1 missing; 0 rows match

            missing    day=2024-12-29, boothId=north, vehicles=9, totalToll=10, trips=0, averageTripSeconds=null
            """
                .stripTrailing());
  }

  @Test
  void plainWindowsLoseALateEntry(BeamHarness harness) {
    IoIdentifier<String> messages = TollStreamingJob.MESSAGES;
    harness
        .stub(messages)
        .withTimeline(
            Timeline.<String>on(DAY)
                .at("12:00:10", "north,2024-12-30T12:00:10Z,KR 1234,2.50")
                .advanceWatermarkTo("12:01:30")
                .at("12:00:40", "north,2024-12-30T12:00:40Z,GD 5678,7.00"));
    Window<BoothEntry> minutes = Window.into(FixedWindows.of(Duration.standardMinutes(1)));

    Run run =
        harness.run(
            pipeline ->
                TollStreamingJob.statistics(
                        pipeline
                            .apply(BeamIo.read(messages, Create.empty(StringUtf8Coder.of())))
                            .apply(
                                MapElements.into(TypeDescriptor.of(BoothEntry.class))
                                    .via((String text) -> BoothEntry.parse(text)))
                            .apply(minutes))
                    .apply(BeamIo.write(TollStreamingJob.STATS, Reshuffle.viaRandomKey())));

    WindowStats corrected =
        new WindowStats(Instant.parse("2024-12-30T12:00:00Z"), "north", 2, new BigDecimal("9.50"));
    assertThatThrownBy(
            () ->
                assertThat(run.output(TollStreamingJob.STATS))
                    .inPane(Pane.LATE)
                    .containsExactlyInAnyOrder(corrected))
        .hasMessage(
            """
            Output "stats" in pane LATE differs from the expected rows
              1 missing; 0 rows match

            missing    windowStart=2024-12-30T12:00:00Z, boothId=north, vehicles=2, totalToll=9.50

            The windows that exist:
              window [2024-12-30T12:00:00Z, 2024-12-30T12:01:00Z), pane ON_TIME: 1 row

            The job dropped 1 row as late.
            """
                .stripTrailing());
  }

  private static Run runQuery(BeamHarness harness, BigQueryQuery<BoothTrips> query) {
    return harness.run(
        pipeline ->
            pipeline
                .apply(queryFromBigQuery(TRIPS, query))
                .apply(BeamIo.write(TRIPS, Reshuffle.viaRandomKey())));
  }
}
