package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.ToString;
import org.apache.beam.sdk.values.KV;
import org.junit.jupiter.api.Test;

@PipelineTest
class WordCountTest {
  static final IoIdentifier<String> WORDS = IoIdentifier.of("words", String.class);
  static final IoIdentifier<KV<String, Long>> COUNTS =
      IoIdentifier.of("counts", new GenericType<>() {});

  static void main(String[] args) {
    Pipeline pipeline = Pipeline.create(PipelineOptionsFactory.fromArgs(args).create());
    pipeline
        .apply(BeamIo.read(WORDS, TextIO.read().from("words.txt")))
        .apply(Count.perElement())
        .apply(BeamIo.write(COUNTS, ToString.kvs()));
    pipeline.run();
  }

  @Test
  void countsWords(BeamHarness harness) {
    harness.stub(WORDS).with("weir", "river", "weir");

    Run run = harness.runMain(WordCountTest::main);

    assertThat(run.output(COUNTS))
        .containsExactlyInAnyOrder(KV.of("weir", 2L), KV.of("river", 1L))
        .matchesFixture("counts.csv");
  }

  @Test
  void needsNeitherJunit4NorHamcrest() {
    assertThatThrownBy(() -> Class.forName("org.junit.Test"))
        .isInstanceOf(ClassNotFoundException.class);
    assertThatThrownBy(() -> Class.forName("org.hamcrest.Matcher"))
        .isInstanceOf(ClassNotFoundException.class);
  }
}
