package dev.weir.spark;

import org.apache.spark.sql.Dataset;

/**
 * What a {@link FailureChain} gives: the rows that passed every step, and those set aside.
 *
 * <p>Both are views of one persisted dataset, which the first action fills. So reading both runs
 * each step once per row, unless Spark loses a partition and computes it again. A stream cannot be
 * persisted: each query on it runs the steps itself.
 *
 * @param <T> the type of a result
 */
public final class ChainResult<T> implements AutoCloseable {
  private final Dataset<?> outcomes;
  private final Dataset<T> output;
  private final Dataset<SparkFailure> failures;

  ChainResult(Dataset<?> outcomes, Dataset<T> output, Dataset<SparkFailure> failures) {
    this.outcomes = outcomes;
    this.output = output;
    this.failures = failures;
  }

  /** The rows that passed every step. */
  public Dataset<T> output() {
    return output;
  }

  /** The failures of all steps. */
  public Dataset<SparkFailure> failures() {
    return failures;
  }

  /** Frees the persisted rows. An action after this runs the steps again. */
  @Override
  public void close() {
    if (!outcomes.isStreaming()) {
      outcomes.unpersist();
    }
  }
}
