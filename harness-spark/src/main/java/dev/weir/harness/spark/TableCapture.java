package dev.weir.harness.spark;

import dev.weir.IoIdentifier;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.classic.SparkSession;

/** A table or view that a job writes, as an output. */
record TableCapture(String name, IoIdentifier<?> id) implements StandIn.Target {
  @Override
  public String place() {
    return "the table \"" + name + "\"";
  }

  @Override
  public Result prepare(SparkSession spark) {
    TableIdentifier table = Catalogs.identifier(spark, name);
    if (table.database().isDefined()
        && !table.database().get().equalsIgnoreCase(spark.sharedState().globalTempDB())) {
      spark.sql("CREATE DATABASE IF NOT EXISTS " + Catalogs.quoted(table.database().get()));
    }
    Optional<Object> before = version(spark, table);
    return columns -> {
      Optional<Object> after = version(spark, table);
      if (after.isEmpty() || after.equals(before)) {
        return Optional.empty();
      }
      spark.sessionState().catalog().refreshTable(table);
      return Optional.of(spark.table(table));
    };
  }

  /** Something that changes with every write, even one of no rows; empty if there is no table. */
  private static Optional<Object> version(SparkSession spark, TableIdentifier name) {
    Object view =
        spark
            .sessionState()
            .catalog()
            .getRawLocalOrGlobalTempView(name.nameParts())
            .getOrElse(() -> null);
    if (view != null) {
      return Optional.of(System.identityHashCode(view));
    }
    return Catalogs.table(spark, name)
        .map(table -> List.of(table, Catalogs.folder(table).map(Folders::listing)));
  }
}
