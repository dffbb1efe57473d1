package dev.weir.harness.spark;

import static dev.weir.harness.spark.Samples.OUT;
import static dev.weir.harness.spark.Samples.SALES;
import static dev.weir.harness.spark.Samples.read;
import static dev.weir.harness.spark.Samples.write;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.weir.IoIdentifier;
import dev.weir.harness.JobFailedException;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.Samples.Sale;
import dev.weir.spark.RecordEncoders;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expressions are interpreted only where that gives what generated code would. */
@PipelineTest
class InterpretationTest {
  private static final IoIdentifier<String> MODES = IoIdentifier.of("modes", String.class);
  private static final String INTERPRETED = "NO_CODEGEN";
  private static final String GENERATED = "null";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select * from sales where amount > 0",
        "select * from sales where from_csv(shop, 'n INT').n is null",
        "select shop, rank() over (partition by shop order by amount) as amount from sales",
        "select /*+ broadcast(b) */ a.* from sales a join sales b using (shop)",
        "select * from sales distribute by shop"
      })
  void aPlanOfSparksOwnExpressionsOnStubsIsInterpreted(String query, SparkHarness harness) {
    UnaryOperator<Dataset<Sale>> step =
        sales -> {
          sales.cache().createOrReplaceTempView("sales");
          return sales.sparkSession().sql(query).as(sales.encoder());
        };

    assertThat(modeAfter(harness, step)).isEqualTo(INTERPRETED);
  }

  @Test
  void aPlanThatCallsTheJobFromAnExpressionIsNot(SparkHarness harness) {
    FilterFunction<Sale> typed = sale -> true;
    UDF1<Integer, Boolean> function = amount -> true;

    assertThat(modeAfter(harness, sales -> sales.filter(typed).cache())).isEqualTo(GENERATED);
    assertThat(
            modeAfter(
                harness,
                sales -> sales.filter(udf(function, DataTypes.BooleanType).apply(col("amount")))))
        .isEqualTo(GENERATED);
  }

  @Test
  void norIsOneThatHidesAnotherPlan(SparkHarness harness) {
    assertThat(
            modeAfter(
                harness, sales -> sales.sparkSession().createDataset(sales.rdd(), sales.encoder())))
        .isEqualTo(GENERATED);
    assertThat(modeAfter(harness, sales -> sales.where("amount < (select max(id) from range(9))")))
        .isEqualTo(GENERATED);
  }

  @Test
  void norIsOneOnManyRows(SparkHarness harness) {
    harness
        .stub(SALES)
        .withAll(Collections.nCopies(Interpretation.MOST_ROWS + 1, new Sale("a", 1)));

    Run run = harness.run(spark -> write(MODES, modes(read(spark, SALES)).distinct()));

    assertThat(run.output(MODES)).containsExactly(GENERATED);
  }

  @ParameterizedTest
  @CsvSource({
    "spark.weir.interpretPlainPlans, false, null",
    "spark.sql.codegen.wholeStage, true, null",
    "spark.sql.codegen.factoryMode, CODEGEN_ONLY, CODEGEN_ONLY"
  })
  void aSettingThatAsksForCodeWins(String key, String value, String mode, SparkHarness harness) {
    harness.spark().conf().set(key, value);

    assertThat(modeAfter(harness, sales -> sales)).isEqualTo(mode);
  }

  @Test
  void theJobsNextActionGeneratesCodeAgain(SparkHarness harness) {
    harness.stub(SALES).with(new Sale("books", 1));

    harness.run(
        spark -> {
          Samples.copy(spark);
          assertThat(modes(read(spark, SALES)).collectAsList()).containsExactly(GENERATED);
        });
  }

  public record Part(int id, String name) {}

  private record Hidden(List<Part> parts) {}

  public record Everything(
      long count,
      Double share,
      BigDecimal price,
      byte[] bytes,
      Instant at,
      LocalDate day,
      Duration length,
      DayOfWeek weekday,
      UUID key,
      Part[] parts,
      int[] numbers,
      List<List<String>> lines,
      Set<Part> distinct,
      Map<String, Part> byName) {}

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyTypeSurvivesTypedSteps(boolean filtered, SparkHarness harness) {
    Part part = new Part(1, null);
    Everything full =
        new Everything(
            Long.MIN_VALUE,
            Double.NaN,
            new BigDecimal("0.000000000000000001"),
            new byte[] {-1},
            Instant.parse("1500-01-01T00:00:00.000001Z"),
            LocalDate.of(1582, 10, 10),
            Duration.ofSeconds(-1),
            DayOfWeek.MONDAY,
            new UUID(1, 2),
            new Part[] {part, null},
            new int[] {1},
            Arrays.asList(List.of("é"), null),
            Set.of(part),
            Map.of("a", part));
    Everything empty =
        new Everything(
            0, null, null, null, null, null, null, null, null, null, null, null, null, null);

    assertSurvives(harness, filtered, Everything.class, List.of(full, empty));
    assertSurvives(harness, filtered, Hidden.class, List.of(new Hidden(List.of(part))));
  }

  public record Touchy(int amount) {
    @Override
    public int amount() {
      throw new IllegalStateException("no amount");
    }
  }

  @Test
  void whatAnAccessorThrowsIsTheCause(SparkHarness harness) {
    IoIdentifier<Touchy> out = IoIdentifier.of("out", Touchy.class);
    MapFunction<Sale, Touchy> convert = sale -> new Touchy(1);
    harness.stub(SALES).with(new Sale("books", 1));
    SparkJob job =
        spark -> write(out, read(spark, SALES).map(convert, RecordEncoders.of(Touchy.class)));

    assertThatThrownBy(() -> harness.run(job)).cause().hasMessage("no amount");
  }

  @ParameterizedTest
  @CsvSource({
    "6 div (amount - 1), DIVIDE_BY_ZERO",
    "amount + 2147483647, ARITHMETIC_OVERFLOW",
    "cast(shop as int), CAST_INVALID_INPUT",
    "array(1)[amount], INVALID_ARRAY_INDEX"
  })
  void whatProductionRefusesIsRefused(String expression, String error, SparkHarness harness) {
    harness.stub(SALES).with(new Sale("books", 1));

    assertThatThrownBy(
            () -> harness.run(spark -> write(OUT, read(spark, SALES).selectExpr(expression))))
        .hasMessageContaining(error);
  }

  static Stream<Arguments> misfits() {
    return Stream.of(
        arguments("x BIGINT", 1),
        arguments("x STRING", 1),
        arguments("x INT NOT NULL", null),
        arguments("x DECIMAL(2,0)", new BigDecimal("100")),
        arguments("x DATE", "2024-01-01"),
        arguments("x ARRAY<INT>", List.of("one")),
        arguments("x MAP<STRING, INT>", Collections.singletonMap(null, 1)),
        arguments("x STRUCT<y: INT NOT NULL>", RowFactory.create((Object) null)),
        arguments("x INT, missing INT", 1));
  }

  @ParameterizedTest
  @MethodSource("misfits")
  void aRowThatDoesNotFitItsEncoderFailsEitherWay(
      String columns, Object value, SparkHarness harness) {
    MapFunction<Sale, Row> convert = sale -> RowFactory.create(value);
    Encoder<Row> encoder = Encoders.row(StructType.fromDDL(columns));
    harness.stub(SALES).with(new Sale("books", 1));
    SparkJob job = spark -> write(OUT, read(spark, SALES).map(convert, encoder));

    Throwable interpreted = catchThrowable(() -> harness.run(job));
    harness.spark().conf().set(Interpretation.ENABLED, false);
    Throwable generated = catchThrowable(() -> harness.run(job));

    assertThat(generated).isInstanceOf(JobFailedException.class);
    assertThat(interpreted).cause().isInstanceOf(generated.getCause().getClass());
  }

  private static <T> void assertSurvives(
      SparkHarness harness, boolean filtered, Class<T> type, List<T> rows) {
    IoIdentifier<T> id = IoIdentifier.of(type.getSimpleName(), type);
    MapFunction<T, T> same = row -> row;
    FilterFunction<T> any = row -> true;
    harness.stub(id).withAll(rows);

    Run run =
        harness.run(
            spark -> {
              Dataset<T> input = filtered ? read(spark, id).filter(any).cache() : read(spark, id);
              write(id, input.map(same, input.encoder()));
            });

    assertThat(run.output(id)).containsExactlyInAnyOrderElementsOf(rows);
  }

  private static String modeAfter(SparkHarness harness, UnaryOperator<Dataset<Sale>> step) {
    harness.stub(SALES).with(new Sale("books", 1));
    Run run = harness.run(spark -> write(MODES, modes(step.apply(read(spark, SALES)))));
    return run.output(MODES).values().get(0);
  }

  private static Dataset<String> modes(Dataset<Sale> sales) {
    MapFunction<Sale, String> mode =
        sale -> String.valueOf(TaskContext.get().getLocalProperty(Interpretation.MODE));
    return sales.map(mode, Encoders.STRING());
  }
}
