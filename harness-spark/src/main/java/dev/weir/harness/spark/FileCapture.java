package dev.weir.harness.spark;

import dev.weir.IoIdentifier;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The files that a job saves, as an output. */
record FileCapture(TempFiles files) implements StandIn.Target {
  @Override
  public IoIdentifier<?> id() {
    return files.id();
  }

  @Override
  public String place() {
    return files.place();
  }

  @Override
  public Result prepare(SparkSession spark) {
    Folders.delete(files.folder());
    return columns ->
        Files.exists(files.folder()) ? Optional.of(read(spark, columns)) : Optional.empty();
  }

  private Dataset<Row> read(SparkSession spark, @Nullable StructType columns) {
    String format = files.format().toLowerCase(Locale.ROOT);
    boolean untyped = format.equals("csv") || format.equals("json");
    if (columns == null || (!untyped && hasParts())) {
      return reader(spark).load(files.path());
    }
    StructType schema = untyped && hasParts() ? typed(spark, format, columns) : columns;
    return reader(spark).schema(schema).load(files.path());
  }

  /** The columns that the files name, with the id's types: so a renamed column is not lost. */
  private StructType typed(SparkSession spark, String format, StructType columns) {
    StructField[] found = reader(spark).load(files.path()).schema().fields();
    if (found.length == 0 || found[0].name().equals("_c0")) {
      return columns;
    }
    List<String> known = List.of(columns.fieldNames());
    StructType schema = new StructType();
    for (StructField field : found) {
      schema = schema.add(known.contains(field.name()) ? columns.apply(field.name()) : field);
    }
    // JSON leaves out a column that is null in every row.
    for (StructField column : columns.fields()) {
      if (format.equals("json")
          && Arrays.stream(found).noneMatch(f -> f.name().equals(column.name()))) {
        schema = schema.add(column);
      }
    }
    return schema;
  }

  private boolean hasParts() {
    return Folders.listing(files.folder()).keySet().stream()
        .anyMatch(file -> !file.getFileName().toString().matches("[._].*"));
  }

  private DataFrameReader reader(SparkSession spark) {
    return spark.read().format(files.format()).option("mode", "FAILFAST").options(files.options());
  }
}
