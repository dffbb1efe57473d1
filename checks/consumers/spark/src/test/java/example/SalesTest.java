package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.spark.RecordEncoders;
import dev.weir.spark.SparkIo;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.OutputMode;
import org.junit.jupiter.api.Test;

@PipelineTest
public class SalesTest {
  public record Sale(String shop, long cents) {}

  static final IoIdentifier<Sale> SALES = IoIdentifier.of("sales", Sale.class);
  static final IoIdentifier<Sale> TOTALS = IoIdentifier.of("totals", Sale.class);
  static final Encoder<Sale> SALE = RecordEncoders.of(Sale.class);

  static Dataset<Sale> totals(Dataset<Sale> sales) {
    return sales.groupBy("shop").agg(functions.sum("cents").as("cents")).as(SALE);
  }

  static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Sale> sales = SparkIo.read(spark, SALES, () -> spark.read().parquet(args[0]).as(SALE));
    SparkIo.write(TOTALS, totals(sales), rows -> rows.write().parquet(args[1]));
    spark.stop();
  }

  @Test
  void addsUpEachShop(SparkHarness harness) {
    harness.stub(SALES).with(new Sale("north", 100), new Sale("south", 5), new Sale("north", 20));

    Run run = harness.shake(2).runMain(SalesTest::main, "in", "out");

    assertThat(run.output(TOTALS)).contains(new Sale("north", 120)).matchesFixture("totals.csv");
  }

  @Test
  void addsUpAStream(SparkHarness harness) {
    harness
        .stub(SALES)
        .withTimeline(
            Timeline.<Sale>create()
                .at("12:00", new Sale("north", 1))
                .nextBatch()
                .at("12:01", new Sale("north", 2)));

    Run run =
        harness.run(
            spark ->
                SparkIo.writeStream(
                    TOTALS,
                    totals(
                        SparkIo.readStream(
                            spark, SALES, () -> spark.readStream().table("sales").as(SALE))),
                    OutputMode.Update(),
                    writer -> writer.format("console").start()));

    assertThat(run.output(TOTALS)).containsExactlyInAnyOrder(new Sale("north", 3));
  }
}
