package dev.weir.examples.accesslog;

import static dev.weir.examples.accesslog.AccessLogJob.BAD_LINES;
import static dev.weir.examples.accesslog.AccessLogJob.HITS;
import static dev.weir.examples.accesslog.AccessLogJob.LOG_LINES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.CaseFolder;
import dev.weir.harness.CaseFolders;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import java.time.format.DateTimeParseException;
import org.junit.jupiter.api.Test;

@PipelineTest
class AccessLogJobTest {
  @Test
  void countsHitsAndSetsBadLinesAside(BeamHarness harness) {
    harness.stub(LOG_LINES).withFixture("access-log/one-bad-line.log");

    Run run = harness.runMain(AccessLogJob::main, "--input=logs/*", "--output=hits");

    assertThat(run.output(HITS))
        .matchesTable(
            """
            | userId | path | statusCode | count |
            | bob    | /    | 200        | 2     |
            """);
    assertThat(run.failures(BAD_LINES))
        .fromStep("Parse")
        .causedBy(DateTimeParseException.class)
        .hasSize(1);
  }

  @Test
  void anEmptyLogGivesNoCounts(BeamHarness harness) {
    harness.stub(LOG_LINES).empty();

    Run run = harness.runMain(AccessLogJob::main, "--input=logs/*", "--output=hits");

    assertThat(run.output(HITS)).isEmpty();
  }

  @CaseFolders("access-log/cases")
  void cases(BeamHarness harness, CaseFolder folder) {
    folder.runMain(harness, AccessLogJob::main, "--input=logs/*", "--output=hits");
  }

  @Test
  void theCountsDoNotDependOnOrderOrBundles(BeamHarness harness) {
    harness.stub(LOG_LINES).withFixture("access-log/cases/busy-morning/given/log-lines.log");

    Run run = harness.shake(8).runMain(AccessLogJob::main, "--input=logs/*", "--output=hits");

    assertThat(run.output(HITS)).matchesFixture("access-log/cases/busy-morning/expect/hits.csv");
  }
}
