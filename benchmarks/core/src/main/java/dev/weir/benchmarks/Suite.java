package dev.weir.benchmarks;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** The main of a forked JVM: runs one test class on the JUnit engine and prints what it took. */
public final class Suite implements TestExecutionListener {
  static final String TIME = "test took ";
  static final String FOOTPRINT = "after ";

  /** Where a test class gets its repetitions from. */
  public static final String REPETITIONS = "dev.weir.benchmarks.Suite#repetitions";

  private final int footprintEvery = Integer.getInteger("footprintEvery", Integer.MAX_VALUE);
  private long start;
  private int finished;

  private Suite() {}

  public static void main(String[] args) {
    Suite suite = new Suite();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request().selectors(selectClass(args[0])).build(),
            suite);
    System.exit(suite.finished == repetitions().count() ? 0 : 1);
  }

  public static IntStream repetitions() {
    return IntStream.range(0, Integer.getInteger("tests", 1));
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    start = System.nanoTime();
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    long end = System.nanoTime();
    result.getThrowable().ifPresent(failure -> failure.printStackTrace(System.out));
    if (test.isTest() && result.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
      System.out.println(TIME + (end - start) / 1e6);
      finished++;
      if (finished % footprintEvery == 0) {
        printFootprint();
      }
    }
  }

  private void printFootprint() {
    System.gc();
    System.out.printf(
        Locale.ROOT,
        "%s%,d tests: %.1f MB of heap, %d threads%n",
        FOOTPRINT,
        finished,
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
        ManagementFactory.getThreadMXBean().getThreadCount());
  }
}
