package dev.weir.examples.city;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.sum;

import dev.weir.spark.RecordEncoders;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Adds both sexes per country, city and year. */
final class Aggregate {
  private Aggregate() {}

  /** Each group is in exactly one of the two. */
  record Result(Dataset<UrbanTotal> totals, Dataset<RejectedGroup> rejected) {}

  static Result bothSexes(Dataset<CityPopulation> populations) {
    Dataset<Row> groups =
        populations
            .groupBy("countryOrArea", "city", "year")
            .agg(
                sum("value").as("total"),
                rowsOf(Sex.FEMALE).as("femaleRows"),
                rowsOf(Sex.MALE).as("maleRows"));
    Column onePerSex = col("femaleRows").equalTo(1).and(col("maleRows").equalTo(1));
    return new Result(
        groups
            .filter(onePerSex)
            .drop("femaleRows", "maleRows")
            .as(RecordEncoders.of(UrbanTotal.class)),
        groups.filter(not(onePerSex)).drop("total").as(RecordEncoders.of(RejectedGroup.class)));
  }

  private static Column rowsOf(Sex sex) {
    return count_if(col("sex").equalTo(sex.name()));
  }
}
