package dev.weir.harness.spark;

import static dev.weir.harness.spark.Samples.OUT;
import static dev.weir.harness.spark.Samples.SALES;
import static dev.weir.harness.spark.Samples.read;
import static dev.weir.harness.spark.Samples.write;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.Samples.Sale;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A shuffle runs as a coalesce only where the job cannot tell. */
@PipelineTest
class SingleShufflesTest {
  @BeforeEach
  void stub(SparkHarness harness) {
    harness.stub(SALES).with(new Sale("books", 1), new Sale("toys", 0));
  }

  @Test
  void aRowThatNothingReadsAfterTheShuffleStillFailsTheJob(SparkHarness harness) {
    SparkJob job =
        spark ->
            write(OUT, read(spark, SALES).select(expr("6 div amount")).repartition(1).limit(1));

    assertThatThrownBy(() -> harness.run(job)).hasMessageContaining("DIVIDE_BY_ZERO");
  }

  @Test
  void eachPartitionKeepsItsOwnTask(SparkHarness harness) {
    MapFunction<Sale, Integer> task = sale -> TaskContext.getPartitionId();

    Run run =
        harness.run(
            spark -> {
              Dataset<Sale> twice = read(spark, SALES).union(read(spark, SALES));
              write(OUT, twice.map(task, Encoders.INT()).distinct().toDF());
            });

    assertThat(run.output(OUT))
        .containsExactlyInAnyOrder(RowFactory.create(0), RowFactory.create(1));
  }

  @Test
  void aShuffleThatIsReadTwiceIsComputedOnce(SparkHarness harness) {
    LongAccumulator seen = harness.spark().sparkContext().longAccumulator();
    FilterFunction<Sale> count =
        sale -> {
          seen.add(1);
          return true;
        };

    harness.run(
        spark -> {
          Dataset<Row> shops = read(spark, SALES).filter(count).groupBy("shop").count();
          write(OUT, shops.union(shops));
        });

    assertThat(seen.value()).isEqualTo(2);
  }

  @Test
  void aPlainAggregationAndSortNeedNoShuffle(SparkHarness harness) {
    harness.run(
        spark -> {
          Dataset<Row> shops =
              read(spark, SALES).union(read(spark, SALES)).groupBy("shop").count().sort("count");
          assertThat(shops.queryExecution().executedPlan().toString())
              .contains("Coalesce")
              .doesNotContain("Exchange");
        });
  }
}
