package dev.weir.harness.spark;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.concurrent.ThreadPoolExecutor;
import org.apache.spark.SparkContext;

/**
 * The block manager's two pools start a thread for each request until they have 100 each, and each
 * thread holds on to the session that was active when it started. Spark has no setting for them.
 */
final class BlockManagerPools {
  static final int THREADS = 8;

  private BlockManagerPools() {}

  static void shrink(SparkContext context) {
    try {
      Object dispatcher = valueOf(context.env().rpcEnv(), "dispatcher");
      for (Object endpoint : ((Map<?, ?>) valueOf(dispatcher, "endpointRefs")).keySet()) {
        if (endpoint.getClass().getSimpleName().startsWith("BlockManager")) {
          shrinkPoolsOf(endpoint);
        }
      }
    } catch (ReflectiveOperationException anotherSpark) {
      // Its pools stay large, which costs only threads.
      return;
    }
  }

  private static void shrinkPoolsOf(Object endpoint) throws ReflectiveOperationException {
    for (Field field : endpoint.getClass().getDeclaredFields()) {
      if (field.getType() == ThreadPoolExecutor.class) {
        field.setAccessible(true);
        // Its queue is unbounded, so it never grows beyond its core.
        ((ThreadPoolExecutor) field.get(endpoint)).setCorePoolSize(THREADS);
      }
    }
  }

  /** By the end of its name, since Scala may put its owner's in front. */
  private static Object valueOf(Object owner, String name) throws ReflectiveOperationException {
    for (Field field : owner.getClass().getDeclaredFields()) {
      if (field.getName().endsWith(name)) {
        field.setAccessible(true);
        return field.get(owner);
      }
    }
    throw new NoSuchFieldException(name);
  }
}
