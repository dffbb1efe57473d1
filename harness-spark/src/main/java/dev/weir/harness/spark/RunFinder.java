package dev.weir.harness.spark;

import dev.weir.spark.internal.IoHook;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Decides which run, if any, a call to {@code SparkIo} belongs to. */
final class RunFinder {
  /** For a job that builds a session from scratch. */
  private static final InheritableThreadLocal<@Nullable Workspace> OF_THREAD =
      new InheritableThreadLocal<>();

  private static final AtomicInteger RUNS = new AtomicInteger();

  private RunFinder() {}

  /** Called on the job's own thread. */
  static void enter(Workspace workspace, JobIo job) {
    workspace.setJob(job);
    OF_THREAD.set(workspace);
    RUNS.incrementAndGet();
  }

  static void leave(Workspace workspace, JobIo job) {
    RUNS.decrementAndGet();
    OF_THREAD.remove();
    workspace.releaseJob(job);
  }

  static Optional<IoHook> find(SparkSession spark) {
    Workspace workspace =
        spark instanceof org.apache.spark.sql.classic.SparkSession classic
                && classic.sharedState() instanceof Workspace own
            ? own
            : OF_THREAD.get();
    if (workspace != null) {
      JobIo job = workspace.job();
      return Optional.of(
          job != null
              ? job
              : new RefusingHook(
                  "outside a run, where it would reach the real one. Call the code in"
                      + " harness.run(spark -> ...)."));
    } else if (RUNS.get() > 0 && !isCalledByJUnit()) {
      return Optional.of(
          new RefusingHook(
              "in a session that belongs to no test, where it would reach the real one. A pooled"
                  + " thread's getOrCreate() cannot find the job's session: pass it to the thread."));
    }
    return Optional.empty();
  }

  /** A test that does not use the harness may run beside those that do, and use real IO. */
  private static boolean isCalledByJUnit() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith("org.junit.")));
  }
}
