package example;

import static org.apache.beam.sdk.values.TypeDescriptors.integers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.ToString;
import org.apache.beam.sdk.transforms.WithFailures;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;

/** Uses the parts of Weir that reach into Beam's own classes, which a new Beam could move. */
@PipelineTest
class ComposerTest {
  static final IoIdentifier<String> LINES = IoIdentifier.of("lines", String.class);
  static final IoIdentifier<Integer> NUMBERS = IoIdentifier.of("numbers", Integer.class);
  static final IoIdentifier<Failure> BAD = IoIdentifier.of("bad", Failure.class);

  static void main(String[] args) {
    Pipeline pipeline = Pipeline.create();
    WithFailures.Result<PCollection<Integer>, Failure> parsed =
        CollectionComposer.of(pipeline.apply("Read", TextIO.read().from("lines.txt")))
            .apply(
                "Parse", MapElements.into(integers()).via((String line) -> Integer.valueOf(line)))
            .getResult();
    parsed.output().apply("Write", ToString.elements());
    parsed.failures().apply("Report", ToString.elements());
    pipeline.run();
  }

  @Test
  void setsABadLineAside(BeamHarness harness) {
    harness.replace("Read", LINES).capture("Write", NUMBERS).capture("Report", BAD);
    harness.stub(LINES).with("1", "x");

    Run run = harness.shake(3).runMain(ComposerTest::main);

    assertThat(run.output(NUMBERS)).containsExactlyInAnyOrder(1);
    assertThat(run.failures(BAD)).fromStep("Parse").withInput("x").hasSize(1);
  }
}
