package dev.weir.harness.spark;

import dev.weir.IoIdentifier;
import dev.weir.harness.internal.adapt.Adapter;
import dev.weir.harness.spark.internal.RowAdapter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A stub as a managed table in the test's warehouse. */
record TableStandIn(String name, IoIdentifier<?> id) implements StandIn.Source {
  @Override
  public String place() {
    return "the table \"" + name + "\"";
  }

  @Override
  public Optional<StructType> existingSchema(SparkSession spark) {
    return Catalogs.table(spark, Catalogs.identifier(spark, name)).map(CatalogTable::schema);
  }

  @Override
  public ReadWatch fill(SparkSession spark, Dataset<?> rows) {
    TableIdentifier table = Catalogs.identifier(spark, name);
    Optional<CatalogTable> existing = Catalogs.table(spark, table);
    if (existing.isEmpty()) {
      if (table.database().isDefined()) {
        spark.sql("CREATE DATABASE IF NOT EXISTS " + Catalogs.quoted(table.database().get()));
      }
      rows.write().format("parquet").saveAsTable(table.quotedString());
    } else {
      refill(spark, existing.get(), rows);
    }
    Path folder = Catalogs.table(spark, table).flatMap(Catalogs::folder).orElseThrow();
    return new FolderWatch(folder);
  }

  private void refill(SparkSession spark, CatalogTable table, Dataset<?> rows) {
    if (!table.tableType().equals(CatalogTableType.MANAGED())) {
      throw new IllegalArgumentException(
          "Weir does not overwrite %s, which is a view or has a location of its own. Create it"
                  .formatted(place())
              + " without one, or let replaceTable create it.");
    }
    // An insert casts, and a cast may round.
    Adapter columns = new RowAdapter(rows.schema());
    for (Row row : RowCollector.collect(rows.toDF(), Integer.MAX_VALUE).rows()) {
      ExactFit.check(columns.toValue(row), table.schema());
    }
    String quoted = table.identifier().quotedString();
    spark.sql("TRUNCATE TABLE " + quoted);
    rows.select(
            Arrays.stream(table.schema().fieldNames())
                .map(column -> rows.col(Catalogs.quoted(column)))
                .toArray(Column[]::new))
        .write()
        .insertInto(quoted);
  }
}
