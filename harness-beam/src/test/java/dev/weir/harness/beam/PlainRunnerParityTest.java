package dev.weir.harness.beam;

import static dev.weir.harness.beam.Io.IN;
import static dev.weir.harness.beam.Io.OUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.Timeline;
import java.time.Instant;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.WithTimestamps;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The harness tunes the runner and rewrites the pipeline, and neither may change a result. */
@PipelineTest
class PlainRunnerParityTest {
  private static final List<String> WORDS = List.of("a", "ab", "ab", "b", "bcde");

  @ParameterizedTest
  @EnumSource
  void boundedShakenAndStreamedRunsGiveThePlainRunnersRows(OrdinaryJobs job, BeamHarness harness) {
    PipelineBuilder builder = p -> job.applyTo(p.apply(Io.read(IN))).apply(Io.write(OUT));
    harness.stub(IN).withAll(WORDS).withEventTimes(word -> Instant.ofEpochMilli(word.length()));
    List<String> rows =
        harness.shake(4).run(builder, "--stableUniqueNames=ERROR").output(OUT).values();
    assertThat(rows).isNotEmpty();

    Timeline<String> timeline = Timeline.create();
    for (String word : WORDS) {
      timeline = timeline.at(Instant.ofEpochMilli(word.length()), word);
    }
    harness.stub(IN).withTimeline(timeline);
    assertThat(harness.run(builder).output(OUT)).containsExactlyInAnyOrderElementsOf(rows);

    Pipeline plain = Pipeline.create();
    PCollection<String> words =
        plain
            .apply(Create.of(WORDS))
            .apply(WithTimestamps.of(word -> new org.joda.time.Instant(word.length())));
    PAssert.that(job.applyTo(words)).containsInAnyOrder(rows);
    plain.run().waitUntilFinish();
  }
}
