package dev.weir.harness.beam;

import static dev.weir.harness.beam.Io.IN;
import static dev.weir.harness.beam.Io.OUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.harness.JobFailedException;
import dev.weir.harness.JobMain;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.io.GenerateSequence;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.util.IllegalMutationException;
import org.joda.time.Duration;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.platform.testkit.engine.Events;

@PipelineTest
class FaultsTest {
  /** The threads that the faulty steps ran on, by the token that a step was made with. */
  private static final Map<String, Thread> WORKERS = new ConcurrentHashMap<>();

  enum Phase {
    SETUP,
    START_BUNDLE,
    PROCESS,
    FINISH_BUNDLE,
    TEARDOWN
  }

  static class Faulty extends DoFn<String, String> {
    final String token = UUID.randomUUID().toString();
    private final Phase phase;

    Faulty(Phase phase) {
      this.phase = phase;
    }

    private void reach(Phase now) throws IOException {
      WORKERS.put(token, Thread.currentThread());
      if (now == phase) {
        throw new IOException("broken in " + phase);
      }
    }

    @Setup
    public void setup() throws IOException {
      reach(Phase.SETUP);
    }

    @StartBundle
    public void start() throws IOException {
      reach(Phase.START_BUNDLE);
    }

    @ProcessElement
    public void process(ProcessContext context) throws IOException {
      reach(Phase.PROCESS);
    }

    @FinishBundle
    public void finish() throws IOException {
      reach(Phase.FINISH_BUNDLE);
    }

    @Teardown
    public void teardown() throws IOException {
      reach(Phase.TEARDOWN);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theDirectCauseIsTheJobsOwnException(Phase phase, BeamHarness harness) throws Exception {
    harness.stub(IN).with("a");
    Faulty step = new Faulty(phase);

    assertThatThrownBy(() -> harness.run(Io.through(step)))
        .isInstanceOf(JobFailedException.class)
        .cause()
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("broken in " + phase);
    assertEnds(step.token);
  }

  @Test
  void aFailureThatMainSwallowsStillFailsTheRun(BeamHarness harness) {
    harness.stub(IN).with("a");
    JobMain forgiving =
        args -> {
          Pipeline pipeline = Pipeline.create();
          Io.through(new Faulty(Phase.PROCESS)).build(pipeline);
          catchThrowable(pipeline::run);
        };

    assertThatThrownBy(() -> harness.runMain(forgiving)).cause().hasMessage("broken in PROCESS");
  }

  @Test
  void anErrorInACoderIsNotLost(BeamHarness harness) {
    harness.stub(IN).with("a");

    assertThatThrownBy(
            () ->
                harness.run(
                    p ->
                        p.apply(Io.read(IN))
                            .apply(WithKeys.of("k"))
                            .setCoder(KvCoder.of(new BrokenCoder(), StringUtf8Coder.of()))
                            .apply(GroupByKey.create())))
        .cause()
        .isInstanceOf(NoSuchMethodError.class);
  }

  static class BrokenCoder extends AtomicCoder<String> {
    @Override
    public void encode(String value, OutputStream out) {
      throw new NoSuchMethodError("an old library");
    }

    @Override
    public String decode(InputStream in) {
      return "";
    }
  }

  @Test
  void aCombineThatCannotMergeStillFailsInAStream(BeamHarness harness) {
    harness.stub(IN).withTimeline(Timeline.<String>create().at("12:00", "a", "b"));
    PipelineBuilder job =
        pipeline ->
            pipeline
                .apply(Io.read(IN))
                .apply(Window.into(FixedWindows.of(Duration.standardMinutes(1))))
                .apply(Combine.globally(new CannotMerge()).withoutDefaults());

    assertThatThrownBy(() -> harness.run(job)).cause().hasMessage("cannot merge");
  }

  static class CannotMerge extends Combine.CombineFn<String, String, String> {
    @Override
    public String createAccumulator() {
      return "";
    }

    @Override
    public String addInput(String all, String row) {
      return all + row;
    }

    @Override
    public String mergeAccumulators(Iterable<String> parts) {
      throw new UnsupportedOperationException("cannot merge");
    }

    @Override
    public String extractOutput(String all) {
      return all;
    }
  }

  @Test
  void mutatingAnInputStillFails(BeamHarness harness) {
    IoIdentifier<List<String>> lists = IoIdentifier.of("lists", new GenericType<List<String>>() {});
    harness.stub(lists).with(List.of("a", "b"));

    assertThatThrownBy(
            () ->
                harness.run(p -> p.apply(Io.read(lists)).apply(Io.toText(list -> list.remove(0)))))
        .cause()
        .isInstanceOf(IllegalMutationException.class);
  }

  @Test
  void aRowThatTheCoderCannotEncodeStillFails(BeamHarness harness) {
    harness.stub(IN).with("a");

    assertThatThrownBy(() -> harness.run(p -> p.apply(Io.read(IN)).apply(Io.toText(row -> null))))
        .hasStackTraceContaining("cannot encode a null String");
  }

  @Test
  void aFunctionOrACoderThatCannotBeSerializedStillFails(BeamHarness harness) {
    harness.stub(IN).empty();
    Object local = new Object();
    Coder<String> holdingTheTest =
        new BrokenCoder() {
          @Override
          public String toString() {
            return local.toString();
          }
        };

    assertThatThrownBy(
            () -> harness.run(p -> p.apply(Io.read(IN)).apply(Io.toText(row -> row + local))))
        .hasRootCauseInstanceOf(NotSerializableException.class);
    assertThatThrownBy(
            () ->
                harness.run(
                    p -> p.apply(Io.read(IN).withCoder(holdingTheTest)).apply(Io.write(OUT))))
        .hasRootCauseInstanceOf(NotSerializableException.class);
  }

  @Test
  void aHungJobIsCancelledAndLaterTestsRun() throws Exception {
    Events events = Specimens.run(Hanging.class, Map.of("weir.timeout", "4s"));

    assertThat(Specimens.onlyFailure(events)).hasMessageContaining("did not end within 4 s");
    assertThat(events.succeeded().count()).isOne();
    assertEnds("hang");
  }

  @Test
  void aPipelineOnAnotherThreadIsCancelledWhenMainFails(BeamHarness harness) throws Exception {
    harness.stub(IN).with("aside");
    JobMain main =
        args -> {
          Pipeline pipeline = Pipeline.create();
          Io.through(new Hang()).build(pipeline);
          Thread aside = new Thread(() -> catchThrowable(pipeline::run));
          aside.start();
          while (aside.isAlive() && !WORKERS.containsKey("aside")) {
            Thread.yield();
          }
          throw new IOException("main gives up");
        };

    assertThatThrownBy(() -> harness.runMain(main)).cause().hasMessage("main gives up");
    assertThat(WORKERS).containsKey("aside");
    assertEnds("aside");
  }

  @Test
  void junitsTimeoutCancelsTheJob() throws Exception {
    assertThat(Specimens.onlyFailure(Specimens.run(TimingOut.class, Map.of())))
        .hasMessageContaining("timed out after 2 seconds");
    assertEnds("timeout");
  }

  @Test
  void outputWithoutEndIsCutOff() throws Exception {
    assertThat(Specimens.onlyFailure(Specimens.run(Endless.class, Map.of("weir.maxRows", "50"))))
        .hasMessageContaining("Output \"out\" got more than 50 rows, so the job was cancelled");
    assertThat(WORKERS).containsKey("endless");
    assertEnds("endless");
  }

  @Test
  void aJobThatEndsWellLeavesNoThread(BeamHarness harness) throws Exception {
    harness.stub(IN).with("a");
    Faulty step = new Faulty(null);

    harness.run(Io.through(step));

    assertThat(WORKERS).containsKey(step.token);
    assertEnds(step.token);
  }

  /** On a busy machine a timeout may come before the step has begun; then there is no thread. */
  private static void assertEnds(String token) throws InterruptedException {
    Thread worker = WORKERS.remove(token);
    if (worker != null) {
      worker.join(30_000);
      assertThat(worker.isAlive()).isFalse();
    }
  }

  private static Run hang(BeamHarness harness, String token) {
    harness.stub(IN).with(token);
    return harness.run(Io.through(new Hang()));
  }

  static class Hang extends DoFn<String, String> {
    @ProcessElement
    public void process(ProcessContext context) throws InterruptedException {
      WORKERS.put(context.element(), Thread.currentThread());
      new CountDownLatch(1).await();
    }
  }

  @PipelineTest
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Hanging {
    @Test
    void first(BeamHarness harness) {
      hang(harness, "hang");
    }

    @Test
    void second(BeamHarness harness) {
      harness.stub(IN).with("a");
      assertThat(harness.run(Io::copy).output(OUT)).hasSize(1);
    }
  }

  @PipelineTest
  static class TimingOut {
    @Test
    @Timeout(2)
    void hangs(BeamHarness harness) {
      hang(harness, "timeout");
    }
  }

  @PipelineTest
  static class Endless {
    @Test
    void counts(BeamHarness harness) {
      harness.run(
          p ->
              p.apply(GenerateSequence.from(0))
                  .apply(Io.toText(Endless::note))
                  .apply(Io.write(OUT)));
    }

    private static String note(long number) {
      WORKERS.put("endless", Thread.currentThread());
      return Long.toString(number);
    }
  }
}
