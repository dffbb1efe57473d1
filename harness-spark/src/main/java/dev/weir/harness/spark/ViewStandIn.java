package dev.weir.harness.spark;

import dev.weir.IoIdentifier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.execution.LogicalRDD;

/** A stub as a temp view. */
record ViewStandIn(String name, IoIdentifier<?> id) implements StandIn.Source {
  @Override
  public String place() {
    return "the view \"" + name + "\"";
  }

  @Override
  public ReadWatch fill(SparkSession spark, Dataset<?> rows) {
    TableIdentifier view = Catalogs.identifier(spark, name);
    if (view.database().isEmpty()) {
      rows.createOrReplaceTempView(Catalogs.quoted(view.table()));
    } else if (view.database().get().equalsIgnoreCase(spark.sharedState().globalTempDB())) {
      rows.createOrReplaceGlobalTempView(Catalogs.quoted(view.table()));
    } else {
      throw new IllegalArgumentException(
          "A temp view has no database. For \"" + name + "\", use replaceTable.");
    }
    int stub = ((LogicalRDD) rows.queryExecution().analyzed()).rdd().id();
    return node -> node instanceof LogicalRDD scan && scan.rdd().id() == stub;
  }
}
