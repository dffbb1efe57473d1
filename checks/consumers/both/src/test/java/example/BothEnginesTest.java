package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.spark.SparkIo;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.transforms.Distinct;
import org.junit.jupiter.api.Test;

@PipelineTest
class BothEnginesTest {
  static final IoIdentifier<String> WORDS = IoIdentifier.of("words", String.class);
  static final IoIdentifier<String> DISTINCT = IoIdentifier.of("distinct", String.class);

  @Test
  void bothEnginesGiveTheSameRows(BeamHarness beam, SparkHarness spark) {
    beam.stub(WORDS).with("a", "b", "a");
    spark.stub(WORDS).with("a", "b", "a");

    Run onBeam =
        beam.run(
            pipeline ->
                pipeline
                    .apply(BeamIo.read(WORDS, TextIO.read().from("in")))
                    .apply(Distinct.create())
                    .apply(BeamIo.write(DISTINCT, TextIO.write().to("out"))));
    Run onSpark =
        spark.run(
            session ->
                SparkIo.write(
                    DISTINCT,
                    SparkIo.read(session, WORDS, () -> session.read().textFile("in")).distinct(),
                    rows -> rows.write().text("out")));

    assertThat(onBeam.output(DISTINCT)).containsExactlyInAnyOrder("a", "b");
    assertThat(onSpark.output(DISTINCT)).containsExactlyInAnyOrder("a", "b");
  }
}
