package dev.weir.harness.spark;

import static dev.weir.harness.spark.Samples.OUT;
import static dev.weir.harness.spark.Samples.SALES;
import static dev.weir.harness.spark.Samples.read;
import static dev.weir.harness.spark.Samples.write;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import dev.weir.harness.spark.Samples.Sale;
import dev.weir.spark.ChainResult;
import dev.weir.spark.FailureChain;
import dev.weir.spark.RecordEncoders;
import dev.weir.spark.SparkFailure;
import dev.weir.spark.SparkIo;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dweir.repeat=50} runs the tests of the three output modes and of the script 50 times. */
@PipelineTest
class StreamingTest {
  record Click(String page, Instant time) {}

  private static final IoIdentifier<Click> CLICKS = IoIdentifier.of("clicks", Click.class);
  private static final IoIdentifier<Row> COUNTS = IoIdentifier.of("counts", Row.class);

  static IntStream repetitions() {
    return IntStream.rangeClosed(1, Integer.getInteger("weir.repeat", 1));
  }

  private static Click click(String page, String time) {
    return new Click(page, Instant.parse("1970-01-01T" + time + ":00Z"));
  }

  /** A batch for each time. */
  private static Timeline<Click> clicksAt(String... times) {
    Timeline<Click> timeline = Timeline.create();
    for (String time : times) {
      timeline = timeline.at(time, click("home", time)).nextBatch();
    }
    return timeline;
  }

  private static Dataset<Click> clicks(SparkSession spark) {
    return SparkIo.readStream(spark, CLICKS, Samples::real);
  }

  private static void countClicks(OutputMode mode) throws Exception {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Click> clicks =
        SparkIo.readStream(
            spark,
            CLICKS,
            () -> spark.readStream().table("clicks").as(RecordEncoders.of(Click.class)));
    Dataset<Row> counts =
        clicks
            .withWatermark("time", "5 minutes")
            .groupBy(window(col("time"), "10 minutes"))
            .count();
    SparkIo.writeStream(COUNTS, counts, mode, writer -> writer.toTable("counts"))
        .awaitTermination();
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void appendModeEmitsAWindowOnceAndDropsTheLateRow(int repetition, SparkHarness harness) {
    harness
        .stub(CLICKS)
        .withTimeline(
            Timeline.<Click>create()
                .at("12:01", click("home", "12:01"))
                .nextBatch()
                .at("12:20", click("home", "12:20"))
                .nextBatch()
                .at("12:21", click("home", "12:21"))
                .nextBatch()
                .at("12:02", click("home", "12:02")));

    Run run = harness.runMain(args -> countClicks(OutputMode.Append()));

    assertThat(run.output(COUNTS)).inBatch(1).isEmpty();
    assertThat(run.output(COUNTS)).inBatch(2).inWindow("12:00", "12:10").hasSize(1);
    assertThat(run.output(COUNTS)).ignoringFields("window").matchesTable("| count |\n| 1 |");
    assertThat(run.droppedAsLate()).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void updateModeEndsWithEachKeysLastRow(int repetition, SparkHarness harness) {
    harness.stub(CLICKS).withTimeline(clicksAt("12:01", "12:02", "12:11"));

    Run run = harness.runMain(args -> countClicks(OutputMode.Update()));

    assertThat(run.output(COUNTS))
        .ignoringFields("window")
        .matchesTable(
            """
            | @batch | @windowStart | count |
            | 1      | 12:00        | 1     |
            | 2      | 12:00        | 2     |
            | 3      | 12:10        | 1     |
            """);
    assertThat(run.output(COUNTS).values())
        .extracting(row -> row.getLong(1))
        .containsExactly(2L, 1L);
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void completeModeEndsWithItsLastBatch(int repetition, SparkHarness harness) {
    harness.stub(CLICKS).withTimeline(clicksAt("12:01", "12:20", "12:02"));

    Run run = harness.runMain(args -> countClicks(OutputMode.Complete()));

    assertThat(run.output(COUNTS)).inBatch(2).hasSize(2);
    assertThat(run.output(COUNTS))
        .ignoringFields("window")
        .matchesTable("| @windowStart | count |\n| 12:00 | 2 |\n| 12:20 | 1 |");
  }

  @ParameterizedTest
  @MethodSource("repetitions")
  void aSharedScriptOrdersTwoInputs(int repetition, SparkHarness harness) {
    harness
        .script()
        .then(SALES, Timeline.<Sale>create().at("12:00", new Sale("home", 5)))
        .then(CLICKS, clicksAt("12:01"))
        .then(SALES, Timeline.<Sale>create().at("12:02", new Sale("home", 6)));

    Run run =
        harness.run(
            spark -> {
              Dataset<Sale> sales = SparkIo.readStream(spark, SALES, Samples::real);
              Dataset<Row> all =
                  clicks(spark).select(lit(0).as("amount")).union(sales.select("amount"));
              SparkIo.writeStream(OUT, all, OutputMode.Append(), writer -> Samples.real());
            });

    assertThat(run.output(OUT))
        .matchesTable("| @batch | amount |\n| 1 | 5 |\n| 2 | 0 |\n| 3 | 6 |");
  }

  @Test
  void aJobsOwnQueriesEndWithTheScriptToo(SparkHarness harness) {
    harness.stub(CLICKS).withTimeline(clicksAt("12:01", "12:02"));
    VoidFunction2<Dataset<Click>, Long> save = (batch, id) -> write(OUT, batch.select("page"));
    SparkJob job =
        spark -> {
          clicks(spark).writeStream().queryName("save").foreachBatch(save).start();
          clicks(spark).writeStream().format("memory").queryName("seen").start();
          spark.streams().awaitAnyTermination();
        };

    harness.run(job);
    SparkRun again = harness.run(job);

    assertThat(again.output(OUT)).inBatch(2).containsExactly(RowFactory.create("home"));
    assertThat(again.view("seen")).hasSize(2);
    assertThat(harness.spark().streams().active()).isEmpty();
  }

  @Test
  void aFailureChainRunsOnAStream(SparkHarness harness) {
    IoIdentifier<String> lines = IoIdentifier.of("lines", String.class);
    IoIdentifier<SparkFailure> bad = IoIdentifier.of("bad", SparkFailure.class);
    StructType columns = StructType.fromDDL("n INT");
    harness
        .stub(lines)
        .withTimeline(Timeline.<String>create().at("12:00", "1").nextBatch().at("12:01", "x"));

    Run run =
        harness.run(
            spark -> {
              ChainResult<Row> parsed =
                  FailureChain.parseCsv(
                          "Read",
                          SparkIo.readStream(spark, lines, Samples::real),
                          columns,
                          Map.of())
                      .result(Encoders.row(columns));
              SparkIo.writeStream(OUT, parsed.output(), OutputMode.Append(), w -> Samples.real());
              SparkIo.writeStream(bad, parsed.failures(), OutputMode.Append(), w -> Samples.real());
            });

    assertThat(run.output(OUT)).containsExactly(RowFactory.create(1));
    assertThat(run.failures(bad)).inBatch(2).fromStep("Read").withInput("x").hasSize(1);
  }

  @Test
  void aQueryThatEndsByItselfSeesEveryBatch(SparkHarness harness) {
    harness.stub(CLICKS).withTimeline(clicksAt("12:01", "12:02"));

    SparkRun run =
        harness.run(
            spark ->
                clicks(spark)
                    .writeStream()
                    .format("memory")
                    .queryName("seen")
                    .trigger(Trigger.AvailableNow())
                    .start()
                    .awaitTermination());

    assertThat(run.view("seen")).hasSize(2);
  }

  @Test
  void aTimedWaitDoesNotCutTheTimelineShort(SparkHarness harness) {
    harness.stub(CLICKS).withTimeline(clicksAt("12:01", "12:02"));

    Run run =
        harness.run(
            spark -> {
              StreamingQuery query =
                  SparkIo.writeStream(
                      CLICKS, clicks(spark), OutputMode.Append(), w -> Samples.real());
              query.awaitTermination(1);
              query.stop();
            });

    assertThat(run.output(CLICKS)).hasSize(2);
  }

  @Test
  void aQueryThatFailsUnwatchedFailsTheRun(SparkHarness harness) {
    harness.stub(CLICKS).with(click("home", "12:01"));
    FilterFunction<Click> broken =
        click -> {
          throw new IllegalStateException("broken");
        };

    assertThatThrownBy(
            () ->
                harness.run(
                    spark -> clicks(spark).filter(broken).writeStream().format("noop").start()))
        .cause()
        .hasMessage("broken");
  }

  @Test
  void refusesWhatSparkCannotHonour(SparkHarness harness) {
    harness.stub(CLICKS).withTimeline(clicksAt("12:01").advanceWatermarkTo("12:30"));
    assertThatThrownBy(() -> harness.run(StreamingTest::clicks))
        .hasMessageContaining("Spark cannot honour advanceWatermarkTo. It derives the watermark");

    harness.stub(CLICKS).withTimeline(clicksAt().advanceProcessingTime(Duration.ofMinutes(1)));
    assertThatThrownBy(() -> harness.run(StreamingTest::clicks))
        .hasMessageContaining("Spark cannot honour advanceProcessingTime");

    harness.stub(CLICKS).withTimeline(clicksAt("12:01"));
    assertThatThrownBy(() -> harness.run(spark -> read(spark, CLICKS)))
        .hasMessageContaining("it has a timeline, but the job reads it as a batch");
    assertThatThrownBy(() -> harness.run(StreamingTest::clicks))
        .hasMessageContaining("the job opened it as a stream, but started no query on it");
  }

  @Test
  void aStreamPassesUnderShaking(SparkHarness harness) {
    harness.stub(CLICKS).with(click("home", "12:01"), click("shop", "12:02"));

    Run run = harness.shake(2).runMain(args -> countClicks(OutputMode.Update()));

    assertThat(run.output(COUNTS)).ignoringFields("window").matchesTable("| count |\n| 2 |");
  }
}
