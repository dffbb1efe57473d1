package dev.weir.examples.city;

import org.apache.spark.sql.SparkSession;

/** The baselines' sessions: on loopback, and with the logging that any team turns down. */
final class Sessions {
  private Sessions() {}

  static SparkSession byDefault() {
    return local().getOrCreate();
  }

  static SparkSession tuned() {
    return local()
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.ui.enabled", false)
        .getOrCreate();
  }

  private static SparkSession.Builder local() {
    return SparkSession.builder()
        .master("local[*]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.log.level", "ERROR");
  }
}
