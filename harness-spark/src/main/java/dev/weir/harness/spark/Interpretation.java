package dev.weir.harness.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NonSQLExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.execution.DeserializeToObjectExec;
import org.apache.spark.sql.execution.RDDScanExec;
import org.apache.spark.sql.execution.SerializeFromObjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.exchange.ReusedExchangeExec;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ObjectType;

/**
 * Has Spark interpret a plan's expressions, since each task takes longer to generate their code
 * than to run it on a test's rows. This goes plan by plan, and not by a session setting, because
 * the interpreter cannot build every object that generated code can, such as an array of records.
 */
final class Interpretation {
  static final String ENABLED = "spark.weir.interpretPlainPlans";
  static final String MODE = "spark.sql.codegen.factoryMode";

  /** About where generated code starts to pay for itself. */
  static final int MOST_ROWS = 5000;

  private Interpretation() {}

  /** Runs the work, whose tasks interpret the plan if that is safe. */
  static <R> R where(SparkPlan plan, Supplier<R> work) {
    if (!isWanted(plan.conf()) || !isPlain(plan)) {
      return work.get();
    }
    // A task reads its SQL settings from the local properties of the thread that submitted it.
    SparkContext context = plan.sparkContext();
    String before = context.getLocalProperty(MODE);
    context.setLocalProperty(MODE, "NO_CODEGEN");
    try {
      return work.get();
    } finally {
      context.setLocalProperty(MODE, before);
    }
  }

  private static boolean isWanted(SQLConf settings) {
    return Boolean.parseBoolean(settings.getConfString(ENABLED, "false"))
        && !settings.wholeStageEnabled()
        && !settings.contains(MODE);
  }

  /** Whether it reads only small stubs, and computes only Spark's own expressions on them. */
  private static boolean isPlain(SparkPlan plan) {
    if (plan instanceof RDDScanExec scan) {
      return scan.rdd() instanceof StubRdd stub && stub.size() <= MOST_ROWS;
    } else if (plan instanceof ReusedExchangeExec reused) {
      return isPlain(reused.child());
    } else if (plan instanceof InMemoryTableScanExec cache) {
      return isPlain(cache.relation().cachedPlan());
    }
    // The first always generates its code, and the second builds no objects.
    boolean mayUseObjects =
        plan instanceof DeserializeToObjectExec || plan instanceof SerializeFromObjectExec;
    return !plan.children().isEmpty()
        && asJava(plan.expressions()).stream()
            .noneMatch(tree -> tree.exists(node -> needsCode(node, mayUseObjects)))
        && asJava(plan.children()).stream().allMatch(Interpretation::isPlain);
  }

  private static boolean needsCode(Expression expression, boolean mayUseObjects) {
    return !expression.getClass().getName().startsWith("org.apache.spark.sql.catalyst.")
        || expression instanceof UserDefinedExpression
        || (!mayUseObjects && buildsObject(expression));
  }

  /**
   * Not any call of a method: that is also how Spark implements functions like {@code from_csv}.
   */
  private static boolean buildsObject(Expression expression) {
    return expression instanceof NonSQLExpression && expression.dataType() instanceof ObjectType;
  }
}
