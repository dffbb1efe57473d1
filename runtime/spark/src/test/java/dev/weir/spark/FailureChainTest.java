package dev.weir.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailureChainTest {
  private static final StructType PEOPLE = StructType.fromDDL("name STRING, age INT");

  private final SparkSession spark = LocalSpark.session();

  record Share(int divisor, int share) {}

  private Dataset<String> lines(String... lines) {
    return spark.createDataset(Arrays.asList(lines), Encoders.STRING());
  }

  @Test
  void eachFailureNamesItsOwnStepAndInput() {
    ChainResult<Share> result =
        FailureChain.of(lines("4", "x", "0", "-1"))
            .map("Parse", Integer::parseInt)
            .filter("Drop negatives", n -> n >= 0)
            .map("Divide", n -> new Share(n, 100 / n))
            .result(Share.class);

    assertThat(result.output().collectAsList()).containsExactly(new Share(4, 25));
    assertThat(result.output().columns()).containsExactly("divisor", "share");
    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::step, SparkFailure::input, SparkFailure::errorType)
        .containsExactlyInAnyOrder(
            tuple("Parse", "x", "java.lang.NumberFormatException"),
            tuple("Divide", "0", "java.lang.ArithmeticException"));
  }

  @Test
  void readingBothResultsRunsTheFunctionOnce() {
    LongAccumulator calls = spark.sparkContext().longAccumulator();
    try (ChainResult<Integer> result =
        FailureChain.of(lines("1", "x", "3"))
            .map(
                "Parse",
                line -> {
                  calls.add(1);
                  return Integer.parseInt(line);
                })
            .result(Integer.class)) {
      assertThat(result.output().collectAsList()).containsExactly(1, 3);
      assertThat(result.failures().count()).isEqualTo(1);
      assertThat(calls.value()).isEqualTo(3);
    }
  }

  @Test
  void aRowGivesAllItsOutputsOrOneFailure() {
    ChainResult<Integer> result =
        FailureChain.of(lines("1 2", "3 x 4"))
            .flatMap("Split", l -> Arrays.stream(l.split(" ")).map(Integer::parseInt).iterator())
            .result(Integer.class);

    assertThat(result.output().collectAsList()).containsExactly(1, 2);
    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::input)
        .containsExactly("3 x 4");
  }

  static final class Awkward extends RuntimeException {
    final Object notSerializable = new Object();

    @Override
    public synchronized Throwable getCause() {
      return this;
    }

    @Override
    public String toString() {
      throw new IllegalStateException();
    }
  }

  @Test
  void recordingAFailureNeverFails() {
    ChainResult<String> result =
        FailureChain.of(lines(null, "awkward", "nothing"))
            .map("Trim", String::trim)
            .map("Wrap", text -> text.equals("nothing") ? null : new Awkward())
            .<String>map(
                "Throw",
                awkward -> {
                  throw awkward;
                })
            .result(String.class);

    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::step, SparkFailure::input)
        .containsExactly(
            tuple("Trim", "null"),
            tuple("Throw", "<" + Awkward.class.getName() + ": toString() failed>"),
            tuple("Wrap", "nothing"));
  }

  @Test
  void anErrorOfTheWorkerFailsTheJob() {
    ChainResult<String> result =
        FailureChain.of(lines("a"))
            .<String>map(
                "Wait",
                line -> {
                  throw new IllegalStateException(new InterruptedException("stop"));
                })
            .result(String.class);

    assertThatThrownBy(() -> result.failures().count()).hasRootCauseMessage("stop");
  }

  @Test
  void setsMalformedCsvAsideEvenIfTheBadColumnIsNeverSelected(@TempDir Path folder)
      throws Exception {
    Path file = Files.writeString(folder.resolve("p.csv"), "name,age\nann,3\nbob,old\ncy,1,2\n");

    ChainResult<Row> result =
        FailureChain.read(
                "Read", spark.read().option("header", true), PEOPLE, r -> r.csv(file.toString()))
            .result(Encoders.row(PEOPLE));

    assertThat(result.output().select("name").collectAsList())
        .containsExactly(RowFactory.create("ann"));
    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::input, SparkFailure::errorMessage)
        .containsExactly(
            tuple("bob,old", "The row does not fit the schema; no value was read for age"),
            tuple("cy,1,2", "The row does not fit the schema's 2 columns"));
  }

  @Test
  void setsMalformedJsonAside() {
    Dataset<String> json = lines("{\"name\":\"ann\",\"age\":3}", " ", "\t", "{\"name\":");

    ChainResult<String> result =
        FailureChain.parseJson("Read", json, PEOPLE, Map.of())
            .map("Name", row -> row.<String>getAs("name"))
            .result(String.class);

    assertThat(result.output().collectAsList()).containsExactly("ann");
    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::input, SparkFailure::errorType)
        .containsExactly(tuple("{\"name\":", MalformedRowException.class.getName()));
  }

  @Test
  void jsonThatIsNoObjectIsNoRow() {
    String[] others = {"null", "[]", "5", "\"ann\"", "[{\"age\":1},{\"age\":2}]"};

    ChainResult<Row> result =
        FailureChain.parseJson("Read", lines(others), PEOPLE, Map.of())
            .result(Encoders.row(PEOPLE));

    assertThat(result.output().collectAsList()).isEmpty();
    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::input)
        .containsExactly(others);
  }

  @Test
  void theColumnOfLinesMayHaveAnyName() {
    Dataset<String> named = lines("ann,3", null).toDF("a.`b`").as(Encoders.STRING());

    ChainResult<Row> result =
        FailureChain.parseCsv("Read", named, PEOPLE, Map.of()).result(Encoders.row(PEOPLE));

    assertThat(result.output().collectAsList()).containsExactly(RowFactory.create("ann", 3));
    assertThat(result.failures().collectAsList()).isEmpty();
  }

  @Test
  void setsMalformedLinesOfCsvAside() {
    ChainResult<Row> result =
        FailureChain.parseCsv(
                "Read", lines("ann;3", "", "bob;old", "cy", "di;1;2"), PEOPLE, Map.of("sep", ";"))
            .result(Encoders.row(PEOPLE));

    assertThat(result.output().collectAsList()).containsExactly(RowFactory.create("ann", 3));
    assertThat(result.failures().collectAsList())
        .extracting(SparkFailure::input)
        .containsExactly("bob;old", "cy", "di;1;2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FailureChain.parseCsv("Read", lines(), PEOPLE, Map.of("Header", "true")))
        .withMessageContaining("cannot skip a header");
  }

  @Test
  void refusesALoadThatIgnoresTheReader() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FailureChain.read("Read", spark.read(), PEOPLE, r -> lines().toDF()))
        .withMessageContaining("must load from the reader that it is given");
  }

  @Test
  void refusesTwoStepsOfOneName() {
    FailureChain<String> chain = FailureChain.of(lines()).map("Trim", String::trim);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> chain.map("Trim", String::strip))
        .withMessageStartingWith("The chain already has a step \"Trim\".");
  }

  @Test
  void aFailureIsAStoredFormat() {
    SparkFailure failure = new SparkFailure("Parse", "x", "a.B", "bad", List.of("a.B"), "a.B: bad");

    assertThat(spark.createDataset(List.of(failure), SparkFailure.encoder()).toJSON().first())
        .isEqualTo(
            """
            {"step":"Parse","input":"x","errorType":"a.B","errorMessage":"bad",\
            "errorTypes":["a.B"],"stackTrace":"a.B: bad"}""");
  }
}
