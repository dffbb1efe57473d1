package dev.weir.spark.internal;

import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/**
 * Finds the hook for a session. The hook is found through the session, not the thread, so that a
 * job's thread pools and {@code foreachBatch} callbacks never reach a real source or sink.
 */
public final class IoHooks {
  private static volatile Function<SparkSession, Optional<IoHook>> finder =
      spark -> Optional.empty();

  private IoHooks() {}

  /** Called by the harness. The finder holds no data: a run's hook lives in its session. */
  public static void findWith(Function<SparkSession, Optional<IoHook>> harnessFinder) {
    finder = harnessFinder;
  }

  /** The hook of the run that the session belongs to; empty in production. */
  public static Optional<IoHook> of(SparkSession spark) {
    return finder.apply(spark);
  }
}
