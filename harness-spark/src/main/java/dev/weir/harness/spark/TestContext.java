package dev.weir.harness.spark;

import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.util.CallSite;
import scala.reflect.ClassTag;

/** The context that Weir starts. It outlives the jobs that stop it, and skips some bookkeeping. */
final class TestContext extends SparkContext {
  private static final CallSite ANYWHERE = new CallSite("a Weir test", "a Weir test");

  private final boolean fast;
  private final BooleanSupplier inUse;

  TestContext(SparkConf conf, boolean fast, BooleanSupplier inUse) {
    super(conf);
    this.fast = fast;
    this.inUse = inUse;
  }

  @Override
  public String logName() {
    return SparkContext.class.getName();
  }

  /** A job's {@code spark.stop()} must not take the context from the tests around it. */
  @Override
  public void stop(int exitCode) {
    boolean bySparkItself = Thread.currentThread().getName().equals("stop-spark-context");
    if (bySparkItself || !inUse.getAsBoolean()) {
      super.stop(exitCode);
    }
  }

  /** Spark takes a stack trace for each RDD, to label it in the web UI. */
  @Override
  public CallSite getCallSite() {
    boolean setByJob = getLocalProperty(CallSite.SHORT_FORM()) != null;
    return fast && !setByJob ? ANYWHERE : super.getCallSite();
  }

  /**
   * For each lambda, Spark parses a class file in search of a Scala {@code return}. Its own
   * operators have none, but may hold the job's functions, so they must still be serializable.
   */
  @Override
  public <F> F clean(F closure, boolean checkSerializable) {
    return fast && isOperatorsLambda(closure.getClass()) && isSerializable(closure)
        ? closure
        : super.clean(closure, checkSerializable);
  }

  private static boolean isOperatorsLambda(Class<?> type) {
    return type.isSynthetic() && type.getName().startsWith("org.apache.spark.sql.execution.");
  }

  private boolean isSerializable(Object closure) {
    try {
      env().closureSerializer().newInstance().serialize(closure, ClassTag.AnyRef());
      return true;
    } catch (Exception refused) {
      // Spark's own check says so, in its own words.
      return false;
    }
  }
}
