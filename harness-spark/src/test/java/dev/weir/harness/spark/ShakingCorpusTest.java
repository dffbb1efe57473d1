package dev.weir.harness.spark;

import static dev.weir.harness.spark.Samples.OUT;
import static dev.weir.harness.spark.Samples.SALES;
import static dev.weir.harness.spark.Samples.read;
import static dev.weir.harness.spark.Samples.write;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.Samples.Sale;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Order-dependent jobs and their corrected twins. {@code -Dweir.corpus.seeds=20} tries 20 seeds,
 * from {@code weir.corpus.firstSeed}.
 */
@PipelineTest
class ShakingCorpusTest {
  private static final IoIdentifier<Sale> ONLINE = IoIdentifier.of("online", Sale.class);

  /** Each query sees two inputs, as the view {@code sales} with a column {@code channel}. */
  enum Job {
    COLLECT_LIST(
        "select shop from sales group by shop having collect_list(channel) = array('store', 'web')",
        "select shop from sales group by shop"
            + " having sort_array(collect_list(channel)) = array('store', 'web')"),
    FIRST(
        "select shop, first(amount) from sales group by shop",
        "select shop, min(amount) from sales group by shop"),
    DROP_DUPLICATES(
        spark -> spark.table("sales").dropDuplicates("shop"),
        spark -> spark.table("sales").select("shop").dropDuplicates("shop")),
    LIMIT("select * from sales limit 1", "select * from sales order by amount limit 1"),
    ROW_NUMBER_WITH_TIES(
        "select amount, row_number() over (partition by channel order by length(channel)) n from sales",
        "select amount, row_number() over (partition by channel order by amount) n from sales"),
    ID_FROM_POSITION(
        "select amount, monotonically_increasing_id() id from sales",
        "select amount, rank() over (order by amount) id from sales"),
    FIRST_AFTER_A_JOIN(
        "select first(b.amount) n from sales a join sales b on a.shop = b.shop",
        "select round(sum(b.amount / 10), 6) n from sales a join sales b on a.shop = b.shop");

    final Function<SparkSession, Dataset<Row>> flawed;
    final Function<SparkSession, Dataset<Row>> corrected;

    Job(String flawed, String corrected) {
      this(spark -> spark.sql(flawed), spark -> spark.sql(corrected));
    }

    Job(
        Function<SparkSession, Dataset<Row>> flawed,
        Function<SparkSession, Dataset<Row>> corrected) {
      this.flawed = flawed;
      this.corrected = corrected;
    }
  }

  static Stream<Arguments> jobsAndSeeds() {
    long first = Long.getLong("weir.corpus.firstSeed", 1);
    return LongStream.range(first, first + Long.getLong("weir.corpus.seeds", 1))
        .boxed()
        .flatMap(seed -> Arrays.stream(Job.values()).map(job -> Arguments.of(job, seed)));
  }

  private static Run shake(
      SparkHarness harness, long seed, Function<SparkSession, Dataset<Row>> job) {
    harness.stub(SALES).with(new Sale("books", 1), new Sale("toys", 2));
    harness.stub(ONLINE).with(new Sale("books", 3), new Sale("toys", 4));
    return harness
        .shake(8, seed)
        .run(
            spark -> {
              read(spark, SALES)
                  .withColumn("channel", lit("store"))
                  .union(read(spark, ONLINE).withColumn("channel", lit("web")))
                  .createTempView("sales");
              write(OUT, job.apply(spark));
            });
  }

  @ParameterizedTest
  @MethodSource("jobsAndSeeds")
  void catchesTheFlawedJob(Job job, long seed, SparkHarness harness) {
    assertThatThrownBy(() -> shake(harness, seed, job.flawed))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "Output \"out\" differs when the job is shaken", "-Dweir.shake.seed=" + seed);
  }

  @ParameterizedTest
  @MethodSource("jobsAndSeeds")
  void passesItsTwin(Job job, long seed, SparkHarness harness) {
    assertThat(shake(harness, seed, job.corrected).output(OUT).values()).isNotEmpty();
  }
}
