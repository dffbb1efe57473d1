package dev.weir.beam.parity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.junit.jupiter.api.Test;

@PipelineTest
class AsgardeParityTest {
  private static final IoIdentifier<String> LINES = IoIdentifier.of("lines", String.class);
  private static final IoIdentifier<String> OUTPUTS = IoIdentifier.of("outputs", String.class);
  private static final IoIdentifier<String> FAILURES = IoIdentifier.of("failures", String.class);

  @Test
  void oneChainGivesTheSameOutputsAndFailuresInBothLibraries(BeamHarness harness) {
    harness.stub(LINES).with("", "=x,0,1,2,3,4", "=5,6,7,8,9,9");

    Run asgarde = run(harness, AsgardeChain::apply);
    Run weir = run(harness, WeirChain::apply);

    assertThat(asgarde.output(OUTPUTS)).containsExactlyInAnyOrder("9", "9", "10", "10");
    assertThat(asgarde.output(FAILURES)).hasSize(10);
    assertThat(weir.output(OUTPUTS))
        .containsExactlyInAnyOrderElementsOf(asgarde.output(OUTPUTS).values());
    assertThat(weir.output(FAILURES))
        .containsExactlyInAnyOrderElementsOf(asgarde.output(FAILURES).values());
  }

  @Test
  void theTwoChainsDifferOnlyInTheirImports() throws IOException {
    assertThat(codeOf("WeirChain")).hasSizeGreaterThan(50).isEqualTo(codeOf("AsgardeChain"));
  }

  private static List<String> codeOf(String name) throws IOException {
    return Files.readAllLines(Path.of("src/test/java/dev/weir/beam/parity", name + ".java"))
        .stream()
        .filter(line -> !line.startsWith("import "))
        .map(line -> line.replace(name, "Chain"))
        .toList();
  }

  private static Run run(
      BeamHarness harness, Function<PCollection<String>, PCollectionList<String>> chain) {
    return harness.run(
        pipeline -> {
          PCollectionList<String> results =
              chain.apply(pipeline.apply(BeamIo.read(LINES, Create.empty(StringUtf8Coder.of()))));
          results.get(0).apply(BeamIo.write(OUTPUTS, Reshuffle.viaRandomKey()));
          results.get(1).apply(BeamIo.write(FAILURES, Reshuffle.viaRandomKey()));
        });
  }
}
