package dev.weir.harness.spark;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListenerInterface;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.jspecify.annotations.Nullable;

/** Stopping streaming queries, and cleaning up after them. */
final class Queries {
  private Queries() {}

  static void stopAll(Workspace workspace) {
    workspace.activeQueries().forEach(Queries::stop);
  }

  static void stop(StreamingQuery query) {
    try {
      query.stop();
    } catch (TimeoutException e) {
      throw new IllegalStateException("A streaming query did not stop", e);
    }
  }

  /** The query as a job sees it: a timed wait or a stop lets the timeline play out first. */
  static StreamingQuery untimed(StreamingQuery query) {
    return (StreamingQuery)
        Proxy.newProxyInstance(
            StreamingQuery.class.getClassLoader(),
            new Class<?>[] {StreamingQuery.class},
            (proxy, method, arguments) -> call(query, method, arguments));
  }

  private static @Nullable Object call(
      StreamingQuery query, Method method, Object @Nullable [] arguments) throws Throwable {
    try {
      if (method.getName().equals("awaitTermination") && arguments != null) {
        query.awaitTermination();
        return true;
      } else if (method.getName().equals("stop")) {
        playOut(query);
      }
      return method.invoke(query, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private static void playOut(StreamingQuery query) {
    try {
      if (query.isActive()) {
        query.processAllAvailable();
      }
    } catch (Exception e) {
      if (!(e instanceof StreamingQueryException)) {
        Thread.currentThread().interrupt();
      }
      // A stop does not throw the query's failure. The end of the run does.
    }
  }

  /** Spark keeps each session's streaming listener, and so the session, until the context stops. */
  static void releaseListeners(SparkContext context, Set<SparkSession> sessions) {
    boolean anyStreamed =
        context.listenerBus().listeners().stream()
            .anyMatch(listener -> listener.getClass().getName().endsWith("QueryListenerBus"));
    if (anyStreamed) {
      sessions.forEach(Queries::releaseListener);
    }
  }

  private static void releaseListener(SparkSession spark) {
    try {
      Field bus = spark.streams().getClass().getDeclaredField("listenerBus");
      bus.setAccessible(true);
      spark.sparkContext().removeSparkListener((SparkListenerInterface) bus.get(spark.streams()));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark keeps its streaming listeners elsewhere", e);
    }
  }
}
