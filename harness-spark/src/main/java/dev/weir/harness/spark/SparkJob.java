package dev.weir.harness.spark;

import org.apache.spark.sql.SparkSession;

/** A job, or a part of one, that runs in the session it is given. */
@FunctionalInterface
public interface SparkJob {
  /** Runs on a thread of its own, and once more for each round of shaking. */
  void run(SparkSession spark) throws Exception;
}
