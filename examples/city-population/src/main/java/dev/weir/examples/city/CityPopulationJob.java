package dev.weir.examples.city;

import dev.weir.IoIdentifier;
import dev.weir.spark.ChainResult;
import dev.weir.spark.SparkFailure;
import dev.weir.spark.SparkIo;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

/** Totals the UN's city populations per urban area and year. */
public final class CityPopulationJob {
  public static final IoIdentifier<String> FEMALE = IoIdentifier.of("city.female", String.class);
  public static final IoIdentifier<String> MALE = IoIdentifier.of("city.male", String.class);
  public static final IoIdentifier<UrbanTotal> URBAN_TOTALS =
      IoIdentifier.of("city.urban-totals", UrbanTotal.class);
  public static final IoIdentifier<RejectedGroup> REJECTED_GROUPS =
      IoIdentifier.of("city.rejected-groups", RejectedGroup.class);
  public static final IoIdentifier<SparkFailure> BAD_ROWS =
      IoIdentifier.of("city.bad-rows", SparkFailure.class);

  private CityPopulationJob() {}

  /** Takes the female CSV files, the male CSV files, and a folder for the three outputs. */
  public static void main(String[] args) {
    if (args.length != 3) {
      throw new IllegalArgumentException(
          "Usage: CityPopulationJob <female CSV> <male CSV> <output folder>");
    }
    String output = args[2];
    SparkSession spark = SparkSession.builder().appName("city-population").getOrCreate();
    Dataset<String> female = SparkIo.read(spark, FEMALE, () -> spark.read().textFile(args[0]));
    Dataset<String> male = SparkIo.read(spark, MALE, () -> spark.read().textFile(args[1]));

    try (ChainResult<CityPopulation> loaded = Load.populations(female.union(male))) {
      Aggregate.Result groups = Aggregate.bothSexes(Filter.urbanAreas(loaded.output()));

      Export.totals(groups.totals(), output + "/urban-totals");
      SparkIo.write(
          REJECTED_GROUPS,
          groups.rejected(),
          rows -> Export.csv(rows, output + "/rejected-groups"));
      SparkIo.write(BAD_ROWS, loaded.failures(), rows -> rows.write().json(output + "/bad-rows"));
    } finally {
      spark.stop();
    }
  }
}
