package dev.weir.examples.city;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.benchmarks.Suite;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.spark.ChainResult;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The city job on ten rows, with its three outputs checked: by hand, and through Weir. */
final class CityTests {
  private static final List<String> FEMALE = lines("Female");
  private static final List<String> MALE = lines("Male");
  private static final UrbanTotal[] TOTALS =
      IntStream.range(0, 5)
          .mapToObj(i -> new UrbanTotal("Spain", "City " + i, 2001, 2000 + 2 * i))
          .toArray(UrbanTotal[]::new);

  private CityTests() {}

  private static List<String> lines(String sex) {
    String start = "Spain,2001,Total," + sex + ",City ";
    return IntStream.range(0, 5)
        .mapToObj(i -> start + i + ",Urban agglomeration,Census,Final,2002," + (1000 + i) + ",")
        .toList();
  }

  /** Bound to loopback, and with the logging that any team turns down. */
  private static SparkSession.Builder local() {
    return SparkSession.builder()
        .master("local[*]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.log.level", "ERROR");
  }

  private static void checkByHand(SparkSession spark) {
    Dataset<String> lines =
        spark
            .createDataset(FEMALE, Encoders.STRING())
            .union(spark.createDataset(MALE, Encoders.STRING()));
    try (ChainResult<CityPopulation> loaded = Load.populations(lines)) {
      Aggregate.Result groups = Aggregate.bothSexes(Filter.urbanAreas(loaded.output()));
      Dataset<UrbanTotal> sorted = groups.totals().sort("countryOrArea", "city", "year");
      sorted.createOrReplaceTempView(Export.VIEW);

      assertThat(sorted.collectAsList()).containsExactly(TOTALS);
      assertThat(groups.rejected().collectAsList()).isEmpty();
      assertThat(loaded.failures().collectAsList()).isEmpty();
    }
  }

  static final class OnDefaultSession {
    static final SparkSession SPARK = local().getOrCreate();

    @ParameterizedTest
    @MethodSource(Suite.REPETITIONS)
    void totals(int repetition) {
      checkByHand(SPARK);
    }
  }

  static final class OnTunedSession {
    static final SparkSession SPARK =
        local()
            .config("spark.sql.shuffle.partitions", 1)
            .config("spark.ui.enabled", false)
            .getOrCreate();

    @ParameterizedTest
    @MethodSource(Suite.REPETITIONS)
    void totals(int repetition) {
      checkByHand(SPARK);
    }
  }

  @PipelineTest
  static final class WithWeir {
    @ParameterizedTest
    @MethodSource(Suite.REPETITIONS)
    void totals(int repetition, SparkHarness harness) {
      harness.stub(CityPopulationJob.FEMALE).withAll(FEMALE);
      harness.stub(CityPopulationJob.MALE).withAll(MALE);

      Run run = harness.runMain(CityPopulationJob::main, "female", "male", "out");

      assertThat(run.output(CityPopulationJob.URBAN_TOTALS)).containsExactly(TOTALS);
      assertThat(run.output(CityPopulationJob.REJECTED_GROUPS)).isEmpty();
      assertThat(run.failures(CityPopulationJob.BAD_ROWS)).isEmpty();
    }
  }
}
