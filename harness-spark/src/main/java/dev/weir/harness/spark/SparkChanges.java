package dev.weir.harness.spark;

import dev.weir.harness.internal.run.Change;
import dev.weir.harness.internal.run.Variation;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;

/** What shaking varies on Spark. */
final class SparkChanges {
  private static final Change PARTITIONS = new Change("how the input is split into partitions");
  private static final Change ARRIVAL =
      new Change("the order in which rows reach an aggregation or a sort");
  private static final Change SHUFFLE = new Change("the number of shuffle partitions");
  private static final Change JOIN = new Change("the join strategy");
  private static final Change ADAPTIVE = new Change("adaptive execution");
  private static final Change CODEGEN = new Change("code generation");
  private static final int MOST_PARTITIONS = 4;

  static final List<Change> ALL = List.of(PARTITIONS, ARRIVAL, SHUFFLE, JOIN, ADAPTIVE, CODEGEN);

  private SparkChanges() {}

  static void apply(Variation variation, SparkSession spark) {
    RuntimeConfig conf = spark.conf();
    if (variation.has(ARRIVAL)) {
      conf.set(PlanRewrites.ARRIVAL_SEED, variation.random(ARRIVAL, "").nextLong());
    }
    if (variation.has(SHUFFLE)) {
      conf.set("spark.sql.shuffle.partitions", variation.random(SHUFFLE, "").nextLong(2, 6));
    }
    // Taking turns, and not chance, makes sure that a few rounds see both sides of each switch.
    boolean even = variation.round() % 2 == 0;
    if (variation.has(JOIN)) {
      conf.set("spark.sql.autoBroadcastJoinThreshold", even ? Long.MAX_VALUE : -1);
    }
    if (variation.has(ADAPTIVE)) {
      conf.set("spark.sql.adaptive.enabled", variation.round() % 3 == 0);
    }
    if (variation.has(CODEGEN)) {
      conf.set("spark.sql.codegen.wholeStage", even);
    }
  }

  /** The rows in their order, as one partition unless the variation cuts them up. */
  static <T> List<List<T>> partitions(Variation variation, String input, List<T> rows) {
    if (!variation.has(PARTITIONS) || rows.size() < 2) {
      return List.of(rows);
    }
    SplittableRandom random = variation.random(PARTITIONS, input);
    int[] cuts =
        random
            .ints(random.nextInt(1, MOST_PARTITIONS), 1, rows.size())
            .sorted()
            .distinct()
            .toArray();
    List<List<T>> partitions = new ArrayList<>();
    int from = 0;
    for (int cut : cuts) {
      partitions.add(rows.subList(from, cut));
      from = cut;
    }
    partitions.add(rows.subList(from, rows.size()));
    return partitions;
  }
}
