package dev.weir.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Takes one row through all steps of a chain. Each outcome is a result or a failure. */
final class FusedSteps<I, T> implements FlatMapFunction<I, Tuple2<T, SparkFailure>> {
  private static final long serialVersionUID = 1L;

  private final ChainStep[] steps;
  private final LongAccumulator[] counts;

  /** Counts each step's outputs, unless it is given no counts. */
  FusedSteps(List<ChainStep> steps, List<LongAccumulator> counts) {
    this.counts = counts.toArray(LongAccumulator[]::new);
    this.steps = steps.toArray(ChainStep[]::new);
  }

  @Override
  public Iterator<Tuple2<T, SparkFailure>> call(I row) throws Exception {
    List<Tuple2<T, SparkFailure>> outcomes = new ArrayList<>(1);
    advance(row, 0, outcomes);
    return outcomes.iterator();
  }

  @SuppressWarnings("unchecked") // What leaves the last step is a T.
  private void advance(@Nullable Object value, int step, List<Tuple2<T, SparkFailure>> outcomes)
      throws Exception {
    if (step == steps.length) {
      outcomes.add(new Tuple2<>((T) value, null));
      return;
    }
    for (Object output :
        steps[step].apply(value, failure -> outcomes.add(new Tuple2<>(null, failure)))) {
      if (counts.length > 0) {
        counts[step].add(1);
      }
      advance(output, step + 1, outcomes);
    }
  }
}
