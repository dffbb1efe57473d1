package dev.weir.examples.accesslog;

import static dev.weir.examples.accesslog.AccessLogJob.HITS;
import static dev.weir.examples.accesslog.AccessLogJob.LOG_LINES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import org.junit.jupiter.api.Test;

/** Fails on purpose, for examples/run to show. Its name keeps it out of the Maven build. */
@PipelineTest
class DeliberateMismatch {
  @Test
  void expectsTooMuch(BeamHarness harness) {
    harness.stub(LOG_LINES).withFixture("access-log/one-bad-line.log");

    Run run = harness.runMain(AccessLogJob::main, "--input=logs/*", "--output=hits");

    assertThat(run.output(HITS))
        .matchesTable(
            """
            | userId | path | statusCode | count |
            | bob    | /    | 200        | 3     |
            """);
  }
}
