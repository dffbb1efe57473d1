package dev.weir.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.harness.internal.run.RowContext;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtensionTest {
  static final IoIdentifier<String> IN = IoIdentifier.of("in", String.class);
  static final IoIdentifier<String> OUT = IoIdentifier.of("out", String.class);
  static final ListHarness.Job COPY = io -> io.write(OUT, io.read(IN));

  @PipelineTest
  static class EveryKindOfTest {
    @BeforeEach
    void stub(ListHarness harness) {
      harness.stub(IN).with("default");
    }

    @RepeatedTest(2)
    void repeated(ListHarness harness) {
      assertThat(harness.run(COPY).output(OUT)).containsExactlyInAnyOrder("default");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void replacesTheDefault(String row, ListHarness harness) {
      harness.stub(IN).with(row);
      assertThat(harness.run(COPY).output(OUT)).containsExactlyInAnyOrder(row);
    }

    @Nested
    class Inner {
      @Test
      void nested(ListHarness harness) {
        assertThat(harness.run(COPY).output(OUT)).containsExactlyInAnyOrder("default");
      }
    }
  }

  @Test
  void setUpAndTestShareOneHarnessInEveryKindOfTest() {
    assertThat(Specimens.failures(EveryKindOfTest.class, Map.of(), 5)).isEmpty();
  }

  @PipelineTest
  static class TwoAtOnce {
    static final CyclicBarrier BOTH_RUNNING = new CyclicBarrier(2);

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void seesItsOwnRows(String row, ListHarness harness) {
      harness.stub(IN).with(row);
      Run run =
          harness.run(
              io -> {
                BOTH_RUNNING.await(1, TimeUnit.MINUTES);
                COPY.run(io);
              });
      assertThat(run.output(OUT)).containsExactlyInAnyOrder(row);
    }
  }

  @Test
  void parallelTestsWithOneIdSeeOnlyTheirOwnRows() {
    Map<String, String> parallel =
        Map.of(
            "junit.jupiter.execution.parallel.enabled", "true",
            "junit.jupiter.execution.parallel.mode.default", "concurrent",
            "junit.jupiter.execution.parallel.config.strategy", "fixed",
            "junit.jupiter.execution.parallel.config.fixed.parallelism", "3");
    assertThat(Specimens.failures(TwoAtOnce.class, parallel, 2)).isEmpty();
  }

  @PipelineTest
  static class Unfinished {
    @Test
    void neverRuns(ListHarness harness) {
      harness.stub(IN).with("a");
    }

    @Test
    void stubsAfterTheRun(ListHarness harness) {
      harness.run(io -> {});
      harness.stub(IN).with("a");
    }

    @Test
    void endsInAnOption(ListHarness harness) {
      assertThat(harness.wrote(OUT, "a")).keyedBy("value");
    }

    @Test
    void failsByItself(ListHarness harness) {
      harness.stub(IN).with("a");
      throw new IllegalStateException("its own reason");
    }

    @Test
    void expectsTheJobToFailBeforeItReads(ListHarness harness) {
      harness.stub(IN).with("a");
      assertThatThrownBy(() -> harness.runMain(args -> Integer.parseInt(args[0]), "x"))
          .isInstanceOf(JobFailedException.class);
    }
  }

  @Test
  void aTestThatCheckedNothingFailsAtItsEnd() {
    Map<String, Throwable> failures = Specimens.failures(Unfinished.class, Map.of(), 1);

    assertThat(failures.get("neverRuns"))
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith(
            """
            The test stubs "in" but never runs a job. Call harness.run(...) or \
            harness.runMain(...) after stubbing.
              Stubbed ids: "in"\
            """);
    assertThat(failures.get("stubsAfterTheRun")).hasMessageContaining("\"in\" after its last run");
    assertThat(failures.get("endsInAnOption"))
        .hasMessageContaining("Output \"out\": the assertion ends in an option or a scope");
    assertThat(failures.get("failsByItself")).hasMessage("its own reason");
    assertThat(failures.get("failsByItself").getSuppressed())
        .noneMatch(AssertionError.class::isInstance);
  }

  @PipelineTest
  static class InConstructor {
    InConstructor(ListHarness harness) {}

    @Test
    void test() {}
  }

  @Test
  void aConstructorCannotTakeTheHarness() {
    assertThat(Specimens.failures(InConstructor.class, Map.of(), 0).get("test"))
        .hasMessageContaining("asks for a ListHarness, but each test gets its own");
  }

  @PipelineTest
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class KeptInAField {
    static ListHarness kept;

    @Test
    void first(ListHarness harness) {
      kept = harness;
    }

    @Test
    void second() {
      kept.stub(IN);
    }
  }

  @Test
  void aHarnessCannotOutliveItsTest() {
    assertThat(Specimens.failures(KeptInAField.class, Map.of(), 1).get("second"))
        .hasMessageContaining("This harness belongs to KeptInAField.first, which has ended");
  }

  @PipelineTest
  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Hanging {
    static volatile Thread jobThread;

    @Test
    void hangs(ListHarness harness) {
      harness.run(
          io -> {
            jobThread = Thread.currentThread();
            new CountDownLatch(1).await();
          });
    }

    @Test
    void laterTestFindsTheJobGone() {
      assertThat(jobThread.isAlive()).isFalse();
    }
  }

  @Test
  void aJobThatHangsIsCancelled() {
    Throwable failure =
        Specimens.failures(Hanging.class, Map.of("weir.timeout", "200ms"), 1).get("hangs");

    assertThat(failure)
        .isInstanceOf(JobFailedException.class)
        .hasMessageStartingWith(
            "The job did not end within 200 ms and was cancelled. If it needs longer, raise"
                + " weir.timeout.")
        .cause()
        .isInstanceOf(TimeoutException.class);
  }

  @Test
  void junitsOwnTimeoutCancelsTheJobToo() {
    Map<String, String> settings =
        Map.of("junit.jupiter.execution.timeout.test.method.default", "1s");

    assertThat(Specimens.failures(Hanging.class, settings, 1).get("hangs"))
        .isInstanceOf(TimeoutException.class)
        .hasStackTraceContaining("The test was interrupted, so its job was cancelled.");
  }

  @PipelineTest
  static class Endless {
    @Test
    @Timeout(60)
    void writesForEver(ListHarness harness) {
      harness.run(
          io -> {
            var sink = io.sink(OUT);
            while (true) {
              sink.add("again", RowContext.NONE);
            }
          });
    }
  }

  @Test
  void endlessOutputStopsAtTheCap() {
    assertThat(
            Specimens.failures(Endless.class, Map.of("weir.maxRows", "1000"), 0)
                .get("writesForEver"))
        .hasMessageContaining("Output \"out\" got more than 1,000 rows, so the job was cancelled.");
  }

  @Test
  void aSettingThatMakesNoSenseIsAnError() {
    assertThat(
            Specimens.failures(Endless.class, Map.of("weir.timeout", "soon"), 0)
                .get("writesForEver"))
        .hasMessageContaining(
            "The setting weir.timeout is \"soon\", but must be a positive duration");
  }
}
