package dev.weir.harness.spark;

import static dev.weir.harness.spark.Samples.IN;
import static dev.weir.harness.spark.Samples.KEPT;
import static dev.weir.harness.spark.Samples.OUT;
import static dev.weir.harness.spark.Samples.SALES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.Samples.Sale;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@PipelineTest
class ExistingJobsTest {
  private static final Sale BOOKS = new Sale("books", 3);
  private static final Sale TOYS = new Sale("toys", 0);

  /** Knows nothing of Weir. */
  static final class LegacyJob {
    static void tables(String[] args) {
      SparkSession spark = SparkSession.builder().getOrCreate();
      spark.sql("select * from shop.sales where amount > 0").write().saveAsTable("report.kept");
    }

    static void files(String[] args) {
      SparkSession spark = SparkSession.builder().getOrCreate();
      Dataset<Row> sales = spark.read().option("header", true).csv(args[0]);
      sales
          .selectExpr("int(amount) as amount", "shop")
          .where("amount > 0")
          .write()
          .parquet(args[1]);
    }
  }

  @Test
  void standsInForTablesEvenWhenShaken(SparkHarness harness) {
    harness.replaceTable("shop.sales", SALES).captureTable("report.kept", KEPT);
    harness.stub(SALES).with(BOOKS, TOYS);

    Run run = harness.shake(1).runMain(LegacyJob::tables);

    assertThat(run.output(KEPT)).containsExactly(BOOKS);
    assertThat(harness.rowsOf(harness.spark().table("report.kept"))).hasSize(1);
  }

  @Test
  void standsInForFiles(SparkHarness harness) {
    String input = harness.replaceFile(SALES, "csv", Map.of("header", "true"));
    String output = harness.captureFile(KEPT, "parquet");
    harness.stub(SALES).with(BOOKS, TOYS);

    Run run = harness.runMain(LegacyJob::files, input, output);

    assertThat(run.output(KEPT)).containsExactly(BOOKS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json"})
  void textFilesKeepSpacesAndMicrosecondsAndAreReadByName(String format, SparkHarness harness) {
    Map<String, String> header = Map.of("header", "true");
    harness.declareSchema(IN, "name STRING, at TIMESTAMP");
    String input = harness.replaceFile(IN, format, header);
    String output = harness.captureFile(KEPT, format, header);
    harness.stub(IN).with(RowFactory.create(" ab ", Instant.ofEpochSecond(0, 1000)));

    Run run =
        harness.run(
            spark ->
                spark
                    .read()
                    .format(format)
                    .options(header)
                    .schema("name STRING, at TIMESTAMP")
                    .load(input)
                    .selectExpr("unix_micros(at) as amount", "concat('[', name, ']') as shop")
                    .write()
                    .format(format)
                    .options(header)
                    .save(output));

    assertThat(run.output(KEPT)).containsExactly(new Sale("[ ab ]", 1));
  }

  @Test
  void aTableKeepsItsDefinitionAndShakingLeavesOneRunsRows(SparkHarness harness) {
    SparkSession session = harness.spark();
    session.sql(
        "create table source (shop string, amount int) using parquet partitioned by (shop)");
    session.sql("create table log (shop string) using parquet");
    harness.replaceTable("source", IN).captureTable("log", OUT);
    harness.stub(IN).withTable("| shop | amount |\n| books | 3 |");

    Run run = harness.shake(1).run(spark -> spark.sql("insert into log select shop from source"));

    assertThat(run.output(OUT)).containsExactly(RowFactory.create("books"));
    assertThat(harness.rowsOf(session.table("log"))).hasSize(1);
  }

  @Test
  void aViewMayBeReadInASubqueryAndCaptured(SparkHarness harness) {
    harness.replaceView("sales", SALES).captureTable("best", OUT);
    harness.stub(SALES).with(BOOKS, TOYS);

    Run run =
        harness.run(
            spark ->
                spark.sql("create temp view best as select (select max(amount) from sales) n"));

    assertThat(run.output(OUT)).containsExactly(RowFactory.create(3));
  }

  @Test
  void aPlaceThatTheJobNeverReadsFails(SparkHarness harness) {
    harness.replaceView("sales", SALES).replaceTable("kept", KEPT);
    harness.stub(SALES).empty();
    harness.stub(KEPT).empty();

    assertThatThrownBy(() -> harness.run(spark -> spark.table("kept")))
        .hasMessageStartingWith("Stub \"sales\": the job never read the view \"sales\".");
    assertThatThrownBy(() -> harness.run(spark -> spark.table("sales")))
        .hasMessageStartingWith("Stub \"kept\": the job never read the table \"kept\".");
  }

  @Test
  void aPlaceThatTheJobNeverWritesIsNoEmptyOutput(SparkHarness harness) {
    harness.spark().sql("create table log (shop string) using parquet");
    harness.captureTable("log", OUT).captureFile(KEPT, "json");

    Run idle = harness.run(spark -> {});
    Run empty = harness.run(spark -> spark.sql("insert into log select 'a' where false"));

    assertThatThrownBy(() -> idle.output(OUT)).hasMessageContaining("never wrote to \"out\"");
    assertThatThrownBy(() -> idle.output(KEPT)).hasMessageContaining("never wrote to \"kept\"");
    assertThat(empty.output(OUT)).isEmpty();
  }

  @Test
  void neverOverwritesATableWithALocationOfItsOwn(SparkHarness harness, @TempDir Path folder) {
    harness
        .spark()
        .range(1)
        .write()
        .option("path", folder.resolve("t").toString())
        .saveAsTable("t");
    harness.replaceTable("t", IN).stub(IN).empty();

    assertThatThrownBy(() -> harness.run(spark -> {})).hasMessageContaining("does not overwrite");
    assertThat(harness.rowsOf(harness.spark().table("t"))).hasSize(1);
  }

  @Test
  void rowsNeedColumns(SparkHarness harness) {
    harness.replaceView("v", IN).stub(IN).empty();

    assertThatThrownBy(() -> harness.run(spark -> {}))
        .hasMessageContaining("Call harness.declareSchema(id, ...)");
  }
}
