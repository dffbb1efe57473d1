package dev.weir.examples.toll;

import static dev.weir.examples.toll.TollBatchJob.ENTRIES;
import static dev.weir.examples.toll.TollBatchJob.STATS;
import static dev.weir.examples.toll.TollBatchJob.TRIPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.CaseFolder;
import dev.weir.harness.CaseFolders;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.bigquery.LocalBigQuery;
import dev.weir.harness.bigquery.LocalTable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

@PipelineTest
class TollBatchJobTest {
  private static final LocalDate DAY = LocalDate.parse("2024-12-30");

  @Test
  void writesTheDaysStatistics(BeamHarness harness, LocalBigQuery bigQuery) {
    LocalTable<DailyStats> stats = tollTables(bigQuery);

    harness.shake(3).runMain(TollBatchJob::main, "--effectiveDate=2024-12-30");

    assertThat(stats.contentOf(DAY)).matchesFixture("toll-bigquery/booth_stats_daily.csv");
  }

  @Test
  void aRerunIsIdempotent(BeamHarness harness, LocalBigQuery bigQuery) {
    LocalTable<DailyStats> stats = tollTables(bigQuery);

    harness.runMain(TollBatchJob::main, "--effectiveDate=2024-12-30");
    List<DailyStats> first = stats.content().values();
    harness.runMain(TollBatchJob::main, "--effectiveDate=2024-12-30");

    assertThat(stats.content()).hasSize(3).containsExactlyInAnyOrderElementsOf(first);
  }

  @Test
  void otherDaysAreUntouched(BeamHarness harness, LocalBigQuery bigQuery) {
    DailyStats dayBefore = new DailyStats(DAY.minusDays(1), "north", 9, BigDecimal.TEN, 0, null);
    DailyStats stale = new DailyStats(DAY, "closed", 1, BigDecimal.ONE, 0, null);
    LocalTable<DailyStats> stats = tollTables(bigQuery);
    stats.with(dayBefore, stale);

    harness.runMain(TollBatchJob::main, "--effectiveDate=2024-12-30");

    assertThat(stats.content()).hasSize(4).contains(dayBefore).doesNotContain(stale);
  }

  @Test
  void asksForOneDayAndRunsOnPlainStubs(BeamHarness harness, LocalBigQuery bigQuery) {
    harness.stub(ENTRIES).with(new BoothEntry("north", Instant.EPOCH, "KR 1234", BigDecimal.TEN));
    harness.stub(TRIPS).with(new BoothTrips("north", 1, 600));

    Run run = harness.runMain(TollBatchJob::main, "--effectiveDate=2024-12-30");

    assertThat(run.output(STATS))
        .containsExactlyInAnyOrder(new DailyStats(DAY, "north", 1, BigDecimal.TEN, 1, 600.0));
    assertThat(bigQuery.requestOf(ENTRIES).rowRestriction()).contains("2024-12-30 00:00:00");
    assertThat(bigQuery.requestOf(TRIPS).sql()).contains("= DATE '2024-12-30'");
    assertThat(bigQuery.requestOf(STATS).partition()).contains("20241230");
  }

  @CaseFolders("toll-bigquery/cases")
  void cases(BeamHarness harness, CaseFolder folder) {
    folder.runMain(harness, TollBatchJob::main, "--effectiveDate=2024-12-30");
  }

  /** Fills the two input tables, and returns the output table. */
  private static LocalTable<DailyStats> tollTables(LocalBigQuery bigQuery) {
    bigQuery
        .table("toll.booth_entry", BoothEntry.class)
        .withFixture("toll-bigquery/booth_entry.csv");
    bigQuery.table("toll.booth_exit", BoothExit.class).withFixture("toll-bigquery/booth_exit.csv");
    return bigQuery.table("toll.booth_stats_daily", DailyStats.class).partitionedByDay("day");
  }
}
