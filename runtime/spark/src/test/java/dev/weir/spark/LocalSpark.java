package dev.weir.spark;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils;

/** A plain session, as in production: no harness is on this module's classpath. */
final class LocalSpark {
  static {
    Utils.setCustomHostname("127.0.0.1");
  }

  private static final SparkSession ROOT =
      SparkSession.builder()
          .master("local[2]")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.ui.enabled", false)
          .config("spark.sql.shuffle.partitions", 2)
          .config("spark.sql.artifact.isolation.enabled", false)
          .config("spark.sql.warehouse.dir", "target/warehouse")
          .getOrCreate();

  static SparkSession session() {
    SparkSession session = ROOT.newSession();
    SparkSession.setActiveSession(session);
    return session;
  }
}
