package dev.weir.harness.beam;

import static dev.weir.harness.beam.Io.IN;
import static dev.weir.harness.beam.Io.OUT;
import static dev.weir.harness.beam.Io.read;
import static dev.weir.harness.beam.Io.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.NullableCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@PipelineTest
class WiringTest {
  private final Object notSerializable = new Object();

  @Test
  void aReadWithNoStubNamesItAndTheStubbedIds(BeamHarness harness) {
    harness.stub(IoIdentifier.of("inn", String.class)).with("a");

    assertThatThrownBy(() -> harness.run(Io::copy))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("\"in\" (String), which has no stub", "Stubbed ids: \"inn\"");
  }

  @Test
  void aStubThatIsNeverReadFails(BeamHarness harness) {
    harness.stub(IN).with("a");
    harness.stub(IoIdentifier.of("spare", String.class)).with("b");

    assertThatThrownBy(() -> harness.run(Io::copy))
        .hasMessageContainingAll("never read the stub \"spare\"", "Ids that it read: \"in\"");
  }

  @Test
  void anOutputThatTheJobNeverWroteFails(BeamHarness harness) {
    harness.stub(IN).with("a");
    Run run = harness.run(Io::copy);

    assertThatThrownBy(() -> run.output(IoIdentifier.of("outt", String.class)))
        .hasMessageContainingAll("never wrote to \"outt\"", "\"out\"");
  }

  @Test
  void oneNameWithTwoTypesFails(BeamHarness harness) {
    harness.stub(IoIdentifier.of("in", Long.class)).with(1L);

    assertThatThrownBy(() -> harness.run(Io::copy))
        .hasMessageContaining("The name \"in\" is used with two types");
  }

  @Test
  void aNullRowThatTheCoderCannotHoldFails(BeamHarness harness) {
    harness.stub(IN).with("a", null);

    assertThatThrownBy(() -> harness.run(Io::copy))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "Stub \"in\": row 2 is null, which the job's StringUtf8Coder cannot hold",
            "Stubbed ids: \"in\"");
  }

  @Test
  void aNullRowPassesThroughANullableCoder(BeamHarness harness) {
    harness.stub(IN).with("a", null);
    Coder<String> coder = NullableCoder.of(StringUtf8Coder.of());

    Run run = harness.run(p -> p.apply(read(IN).withCoder(coder)).apply(write(OUT)));

    assertThat(run.output(OUT)).containsExactlyInAnyOrder(null, "a");
  }

  @Test
  void anEmptyStubIsATypedEmptyInput(BeamHarness harness) {
    IoIdentifier<Long> count = IoIdentifier.of("count", Long.class);
    harness.stub(IN).empty();

    Run run = harness.run(p -> p.apply(read(IN)).apply(Count.globally()).apply(write(count)));

    assertThat(run.output(count)).containsExactlyInAnyOrder(0L);
  }

  @Test
  void readingTwiceWorksAndWritingTwiceCapturesBoth(BeamHarness harness) {
    harness.stub(IN).with("a");

    Run run =
        harness.run(
            pipeline -> {
              Io.copy(pipeline);
              Io.copy(pipeline);
            });

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a", "a");
  }

  @Test
  void aTestMayRunMoreThanOnce(BeamHarness harness) {
    harness.stub(IN).with("a");
    Run first = harness.run(Io::copy);
    harness.stub(IN).with("b");
    Run second = harness.run(Io::copy);

    assertThat(first.output(OUT)).containsExactlyInAnyOrder("a");
    assertThat(second.output(OUT)).containsExactlyInAnyOrder("b");
  }

  @Test
  void anAssertionMayUseAFieldThatIsNotSerializable(BeamHarness harness) {
    harness.stub(IN).with(notSerializable.toString());

    assertThat(harness.run(Io::copy).output(OUT))
        .allSatisfy(row -> assertThat(row).isEqualTo(notSerializable.toString()));
  }

  @Test
  void testsThatRunAtOnceSeeOnlyTheirOwnRows() {
    Specimens.run(
            AtOnce.class,
            Map.of(
                "junit.jupiter.execution.parallel.enabled", "true",
                "junit.jupiter.execution.parallel.config.strategy", "fixed",
                "junit.jupiter.execution.parallel.config.fixed.parallelism", "4"))
        .assertStatistics(stats -> stats.succeeded(4).failed(0));
  }

  @PipelineTest
  @Execution(ExecutionMode.CONCURRENT)
  static class AtOnce {
    private static final CyclicBarrier BOTH_RUNNING = new CyclicBarrier(2);

    @ParameterizedTest
    @ValueSource(strings = {"a", "b", "c", "d"})
    void copies(String row, BeamHarness harness) {
      harness.stub(IN).with(row);

      Run run =
          harness.runMain(
              args -> {
                Pipeline pipeline = Pipeline.create();
                pipeline.apply(read(IN)).apply("Meet", ParDo.of(new Meet())).apply(write(OUT));
                pipeline.run();
              });

      assertThat(run.output(OUT)).containsExactlyInAnyOrder(row);
    }

    static class Meet extends DoFn<String, String> {
      @ProcessElement
      public void process(ProcessContext context) throws Exception {
        BOTH_RUNNING.await();
        context.output(context.element());
      }
    }
  }

  @Test
  void countersAreReadFromTheRun(BeamHarness harness) {
    harness.stub(IN).with("a", "b");

    BeamRun run = harness.run(Io.through(new Counting()));

    assertThat(run.counter(Counting.class, "rows")).isEqualTo(2);
    assertThat(run.metrics().allMetrics().getCounters())
        .singleElement()
        .satisfies(counter -> assertThat(counter.getAttempted()).isEqualTo(2));
    assertThatThrownBy(() -> run.counter(Counting.class, "rowz"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("never touched the counter", "Did you mean", "Counting:rows");
  }

  static class Counting extends DoFn<String, String> {
    @ProcessElement
    public void process(ProcessContext context) {
      Metrics.counter(Counting.class, "rows").inc();
    }
  }
}
