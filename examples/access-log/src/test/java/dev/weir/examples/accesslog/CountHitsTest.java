package dev.weir.examples.accesslog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import org.apache.beam.sdk.transforms.Create;
import org.junit.jupiter.api.Test;

@PipelineTest
class CountHitsTest {
  private static final IoIdentifier<LogEntry> ENTRIES = IoIdentifier.of("entries", LogEntry.class);
  private static final IoIdentifier<HitCount> COUNTS = IoIdentifier.of("counts", HitCount.class);
  private static final LogEntry SAMPLE = LogEntry.parse("1.2.3.4,bob,2017-01-01T00:00:00Z,/,200");

  @Test
  void theClientsAddressDoesNotSplitACount(BeamHarness harness) {
    harness
        .stub(ENTRIES)
        .withDefaults(SAMPLE)
        .withTable(
            """
            | clientIp |
            | 1.2.3.4  |
            | 5.6.7.8  |
            """);
    harness.observe("Count hits", COUNTS);

    Run run =
        harness.run(
            pipeline ->
                pipeline
                    .apply(BeamIo.read(ENTRIES, Create.of(SAMPLE)))
                    .apply("Count hits", new CountHits()));

    assertThat(run.output(COUNTS))
        .containsExactlyInAnyOrder(
            new HitCount(new UserId("bob"), new RequestPath("/"), new StatusCode(200), 2));
  }
}
