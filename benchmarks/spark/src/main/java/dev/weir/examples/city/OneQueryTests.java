package dev.weir.examples.city;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.benchmarks.Suite;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.spark.RecordEncoders;
import dev.weir.spark.SparkIo;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The heart of the city job on ten records: a union, a filter, a group-by and a sort. */
final class OneQueryTests {
  private static final List<CityPopulation> FEMALE = populations(Sex.FEMALE);
  private static final List<CityPopulation> MALE = populations(Sex.MALE);

  private OneQueryTests() {}

  private static List<CityPopulation> populations(Sex sex) {
    return IntStream.range(0, 5)
        .mapToObj(
            i ->
                new CityPopulation(
                    "Spain", "City " + i, 2001, "Total", "Urban agglomeration", sex, 1000 + i))
        .toList();
  }

  private static Dataset<UrbanTotal> query(
      Dataset<CityPopulation> female, Dataset<CityPopulation> male) {
    return Aggregate.bothSexes(Filter.urbanAreas(female.union(male)))
        .totals()
        .sort("countryOrArea", "city", "year");
  }

  private static void checkByHand(SparkSession spark) {
    Encoder<CityPopulation> encoder = RecordEncoders.of(CityPopulation.class);
    Dataset<UrbanTotal> totals =
        query(spark.createDataset(FEMALE, encoder), spark.createDataset(MALE, encoder));
    assertThat(totals.collectAsList()).containsExactly(CityTests.TOTALS);
  }

  static final class OnDefaultSession {
    static final SparkSession SPARK = Sessions.byDefault();

    @ParameterizedTest
    @MethodSource(Suite.REPETITIONS)
    void totals(int repetition) {
      checkByHand(SPARK);
    }
  }

  static final class OnTunedSession {
    static final SparkSession SPARK = Sessions.tuned();

    @ParameterizedTest
    @MethodSource(Suite.REPETITIONS)
    void totals(int repetition) {
      checkByHand(SPARK);
    }
  }

  @PipelineTest
  static final class WithWeir {
    static final IoIdentifier<CityPopulation> WOMEN =
        IoIdentifier.of("women", CityPopulation.class);
    static final IoIdentifier<CityPopulation> MEN = IoIdentifier.of("men", CityPopulation.class);

    @ParameterizedTest
    @MethodSource(Suite.REPETITIONS)
    void totals(int repetition, SparkHarness harness) {
      harness.stub(WOMEN).withAll(FEMALE);
      harness.stub(MEN).withAll(MALE);

      Run run =
          harness.run(
              spark ->
                  SparkIo.write(
                      CityPopulationJob.URBAN_TOTALS,
                      query(read(spark, WOMEN), read(spark, MEN)),
                      rows -> Export.csv(rows, "out")));

      assertThat(run.output(CityPopulationJob.URBAN_TOTALS)).containsExactly(CityTests.TOTALS);
    }

    private static Dataset<CityPopulation> read(
        SparkSession spark, IoIdentifier<CityPopulation> id) {
      return SparkIo.read(
          spark, id, () -> spark.table(id.name()).as(RecordEncoders.of(CityPopulation.class)));
    }
  }
}
