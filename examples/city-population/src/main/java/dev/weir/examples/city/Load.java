package dev.weir.examples.city;

import dev.weir.spark.ChainResult;
import dev.weir.spark.FailureChain;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** Turns the UN's CSV lines into populations, and sets the bad ones aside. */
final class Load {
  /** The footnotes are a list, such as "7,8", and so are text. */
  private static final StructType COLUMNS =
      StructType.fromDDL(
          "countryOrArea STRING, year INT, area STRING, sex STRING, city STRING, cityType STRING,"
              + " recordType STRING, reliability STRING, sourceYear INT, value DOUBLE,"
              + " footnotes STRING");

  private Load() {}

  static ChainResult<CityPopulation> populations(Dataset<String> lines) {
    return FailureChain.parseCsv("Read CSV", lines, COLUMNS, Map.of("escape", "\""))
        .map("Validate", Load::validate)
        .result(CityPopulation.class);
  }

  private static CityPopulation validate(Row row) {
    double value = required(row, "value", Double.class);
    if (value < 0 || !Double.isFinite(value)) {
      throw new IllegalArgumentException("Not a population: " + value);
    }
    return new CityPopulation(
        required(row, "countryOrArea", String.class),
        required(row, "city", String.class),
        required(row, "year", Integer.class),
        required(row, "area", String.class),
        required(row, "cityType", String.class),
        // From the column and not the file: the published male file holds female rows.
        Sex.parse(required(row, "sex", String.class)),
        value);
  }

  private static <T> T required(Row row, String column, Class<T> type) {
    Object value = row.getAs(column);
    if (value == null) {
      throw new IllegalArgumentException("No " + column);
    }
    return type.cast(value);
  }
}
