package dev.weir.examples.city;

import dev.weir.spark.SparkIo;
import org.apache.spark.sql.Dataset;

/** Publishes the sorted totals as a view and as CSV files. */
final class Export {
  static final String VIEW = "urban_areas_total_population_view";

  private Export() {}

  static void totals(Dataset<UrbanTotal> totals, String folder) {
    Dataset<UrbanTotal> sorted = totals.sort("countryOrArea", "city", "year");
    sorted.createOrReplaceTempView(VIEW);
    SparkIo.write(CityPopulationJob.URBAN_TOTALS, sorted, rows -> csv(rows, folder));
  }

  static void csv(Dataset<?> rows, String folder) {
    rows.write()
        .option("header", true)
        .option("escape", "\"")
        .option("ignoreLeadingWhiteSpace", false)
        .option("ignoreTrailingWhiteSpace", false)
        .csv(folder);
  }
}
