package dev.weir.examples.accesslog;

import static dev.weir.examples.accesslog.AccessLogJob.BAD_LINES;
import static dev.weir.examples.accesslog.AccessLogJob.HITS;
import static dev.weir.examples.accesslog.AccessLogJob.LOG_LINES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.Pane;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import dev.weir.harness.beam.BeamHarness;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

@PipelineTest
class HitsPerMinuteJobTest {
  private static final LocalDate DAY = LocalDate.of(2017, 1, 1);
  private static final String[] ARGS = {"--input=logs/*", "--output=hits"};

  private static String hitAt(String time) {
    return "1.2.3.4,bob," + DAY + "T" + time + "Z,/,200";
  }

  private static HitCount hits(long count) {
    return new HitCount(new UserId("bob"), new RequestPath("/"), new StatusCode(200), count);
  }

  @Test
  void countsEachMinuteByItself(BeamHarness harness) {
    harness
        .stub(LOG_LINES)
        .withTimeline(
            Timeline.<String>on(DAY)
                .at("12:01:30", hitAt("12:00:10"), hitAt("12:00:59"), hitAt("12:01:00"))
                .at("12:01:40", "not a log line"));

    Run run = harness.shake(4).runMain(HitsPerMinuteJob::main, ARGS);

    assertThat(run.output(HITS))
        .matchesTable(
            """
            | @windowStart | @windowEnd | userId | path | statusCode | count |
            | 12:00        | 12:01      | bob    | /    | 200        | 2     |
            | 12:01        | 12:02      | bob    | /    | 200        | 1     |
            """);
    assertThat(run.failures(BAD_LINES)).withInput("not a log line").hasSize(1);
  }

  @Test
  void aLateLineCorrectsItsMinuteAndALaterOneIsDropped(BeamHarness harness) {
    harness
        .stub(LOG_LINES)
        .withTimeline(
            Timeline.<String>on(DAY)
                .at("12:00:10", hitAt("12:00:10"))
                .advanceWatermarkTo("12:01")
                .at("12:01:20", hitAt("12:00:20"))
                .advanceWatermarkTo("12:02")
                .at("12:02:30", hitAt("12:00:30")));

    Run run = harness.runMain(HitsPerMinuteJob::main, ARGS);

    assertThat(run.output(HITS)).inPane(Pane.ON_TIME).containsExactlyInAnyOrder(hits(1));
    assertThat(run.output(HITS))
        .inWindow("12:00", "12:01")
        .inPane(Pane.LATE)
        .containsExactlyInAnyOrder(hits(2));
    assertThat(run.droppedAsLate()).isEqualTo(1);
  }
}
