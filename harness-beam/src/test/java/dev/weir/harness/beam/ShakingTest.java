package dev.weir.harness.beam;

import static dev.weir.harness.beam.OrderDependentJobs.NUMBERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.harness.PipelineTest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.values.KV;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dweir.corpus.seeds=20} measures the detection rate. */
@PipelineTest
class ShakingTest {
  static Stream<Arguments> jobsAndSeeds() {
    int seeds = Integer.getInteger("weir.corpus.seeds", 1);
    return Arrays.stream(OrderDependentJobs.values())
        .flatMap(job -> LongStream.rangeClosed(1, seeds).mapToObj(seed -> Arguments.of(job, seed)));
  }

  @BeforeEach
  void stubFourRows(BeamHarness harness) {
    harness.stub(NUMBERS).with(1, 4, 4, 9);
  }

  @ParameterizedTest
  @MethodSource("jobsAndSeeds")
  void aFlawedJobIsCaught(OrderDependentJobs job, long seed, BeamHarness harness) {
    assertThatThrownBy(() -> harness.shake(8, seed).run(job::flawed))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "Output \"out\" differs when the job is shaken",
            "One change is enough",
            "seed=" + seed);
  }

  @ParameterizedTest
  @MethodSource("jobsAndSeeds")
  void itsCorrectedTwinPasses(OrderDependentJobs job, long seed, BeamHarness harness) {
    assertThat(harness.shake(8, seed).run(job::corrected).output(Io.OUT).values()).isNotEmpty();
  }

  @Test
  void theMessageNamesTheChangeAndTheFewestRows(BeamHarness harness) {
    assertThatThrownBy(
            () ->
                harness
                    .shake(8, 1)
                    .run(OrderDependentJobs.DUPLICATES_REMEMBERED_IN_A_FIELD::flawed))
        .hasMessageContainingAll(
            "how the rows are split into bundles and over workers",
            "It shows on 2 of the 4 input rows");
  }

  @Test
  void anOutputOfGroupsPassesOnceTheirOrderIsExempt(BeamHarness harness) {
    var groups = IoIdentifier.of("groups", new GenericType<KV<String, Iterable<Integer>>>() {});
    PipelineBuilder job =
        pipeline ->
            pipeline
                .apply(Io.read(NUMBERS))
                .apply(WithKeys.of("k"))
                .apply(GroupByKey.create())
                .apply(Io.write(groups));

    assertThatThrownBy(() -> harness.shake(8).run(job))
        .hasMessageContaining("the same items in another order");
    assertThat(harness.shakeIgnoringOrderOf(groups, "value").run(job).output(groups)).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void unshakenRunsAgree(OrderDependentJobs job, BeamHarness harness) {
    List<String> first = harness.shake(0).run(job::flawed).output(Io.OUT).values();

    for (int i = 0; i < 5; i++) {
      assertThat(harness.run(job::flawed).output(Io.OUT))
          .containsExactlyInAnyOrderElementsOf(first);
    }
  }
}
