package dev.weir.examples.city;

import static org.apache.spark.sql.functions.col;

import org.apache.spark.sql.Dataset;

/** Keeps the rows that count a whole urban agglomeration. */
final class Filter {
  private Filter() {}

  static Dataset<CityPopulation> urbanAreas(Dataset<CityPopulation> populations) {
    return populations.filter(
        col("cityType").equalTo("Urban agglomeration").and(col("area").equalTo("Total")));
  }
}
