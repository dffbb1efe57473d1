package dev.weir.harness.spark;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkConf;

/** The settings that a test's session starts with. A {@code spark.*} system property wins. */
final class SessionSettings {
  private static final Map<String, String> ALWAYS =
      Map.of(
          "spark.sql.session.timeZone",
          "UTC",
          // A query's first trigger after its timeline's end is what stops it.
          "spark.sql.streaming.pollingDelay",
          "1ms",
          // Spark would wait for ever on a query that ignores interruption.
          "spark.sql.streaming.stopTimeout",
          "30s");
  private static final Map<String, String> SMALL_DATA =
      Map.ofEntries(
          Map.entry("spark.sql.shuffle.partitions", "1"),
          Map.entry(PlanRewrites.SKIP_SINGLE_SHUFFLES, "true"),
          Map.entry("spark.sql.leafNodeDefaultParallelism", "1"),
          Map.entry("spark.sql.adaptive.enabled", "false"),
          Map.entry(Interpretation.ENABLED, "true"),
          Map.entry("spark.sql.codegen.wholeStage", "false"),
          Map.entry("spark.sql.artifact.isolation.enabled", "false"),
          Map.entry("spark.sql.inMemoryColumnarStorage.compressed", "false"),
          Map.entry("spark.sql.lightweightPlanChangeValidation", "false"),
          Map.entry("spark.sql.ui.explainMode", "simple"));

  private SessionSettings() {}

  static Map<String, String> create(SparkConf context, boolean productionDefaults) {
    Map<String, String> settings = new HashMap<>(ALWAYS);
    if (!productionDefaults) {
      settings.putAll(SMALL_DATA);
    }
    settings.keySet().removeIf(context::contains);
    return settings;
  }
}
