package dev.weir.spark.internal;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.util.LongAccumulator;

/**
 * The steps of a failure chain under test, which Spark's plan shows as one.
 *
 * @param outputs how many rows each step has given
 * @param outcomes the dataset that runs them
 */
public record StepCounts(List<String> names, List<LongAccumulator> outputs, Dataset<?> outcomes) {}
