package dev.weir.harness.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.List;
import org.apache.spark.sql.catalyst.expressions.NonSQLExpression;
import org.apache.spark.sql.execution.CoalesceExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.RDDScanExec;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;

/**
 * Runs a shuffle into one partition as a coalesce, which saves a stage and its files, but only
 * where the job cannot tell. A coalesce computes its input on demand, once for each reader, and all
 * in the reader's task; a shuffle computes all of it, once, in a task per partition.
 */
final class SingleShuffles {
  private static final List<Class<?>> PLAIN_STEPS =
      List.of(
          ProjectExec.class,
          FilterExec.class,
          SortExec.class,
          BaseAggregateExec.class,
          UnionExec.class);

  private SingleShuffles() {}

  static SparkPlan skip(SparkPlan plan) {
    if (plan.children().size() != 1) {
      // A join or a union may leave a side unread, or read one shuffle twice.
      return plan;
    }
    return plan.mapChildren(
        child ->
            readsEveryRow(plan)
                    && child instanceof ShuffleExchangeExec shuffle
                    && hasOnePartition(shuffle)
                    && (isOneTask(shuffle.child()) || isBlindToTasks(shuffle.child()))
                ? new CoalesceExec(1, skip(shuffle.child()))
                : skip(child));
  }

  /** The shuffle's own {@code numPartitions()} would start to run it. */
  private static boolean hasOnePartition(ShuffleExchangeExec shuffle) {
    return shuffle.outputPartitioning().numPartitions() == 1;
  }

  private static boolean readsEveryRow(SparkPlan plan) {
    return plan instanceof SortExec || plan instanceof BaseAggregateExec;
  }

  private static boolean isOneTask(SparkPlan plan) {
    if (plan instanceof ShuffleExchangeExec shuffle) {
      return hasOnePartition(shuffle);
    } else if (plan instanceof RDDScanExec scan) {
      return scan.rdd() instanceof StubRdd stub && stub.getPartitions().length == 1;
    }
    return plan.children().size() == 1 && isOneTask(plan.children().head());
  }

  /** Whether the stage runs none of the job's own code, which may keep state for each task. */
  private static boolean isBlindToTasks(SparkPlan plan) {
    if (plan instanceof ShuffleExchangeExec) {
      return true;
    } else if (plan instanceof RDDScanExec scan) {
      return scan.rdd() instanceof StubRdd;
    } else if (plan instanceof InMemoryTableScanExec cache) {
      return cache.relation().cacheBuilder().isCachedColumnBuffersLoaded();
    }
    return PLAIN_STEPS.stream().anyMatch(step -> step.isInstance(plan))
        && asJava(plan.expressions()).stream()
            .noneMatch(expression -> expression.exists(NonSQLExpression.class::isInstance))
        && asJava(plan.children()).stream().allMatch(SingleShuffles::isBlindToTasks);
  }
}
