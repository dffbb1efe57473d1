package dev.weir.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkIoTest {
  private final SparkSession spark = LocalSpark.session();

  @Test
  void inProductionTheSourceAndTheSinkAreUsedAsTheyAre() {
    IoIdentifier<Long> numbers = IoIdentifier.of("numbers", Long.class);
    Dataset<Long> source = spark.range(3);
    Dataset<Row> frame = source.toDF();
    List<Dataset<Long>> written = new ArrayList<>();

    SparkIo.write(numbers, SparkIo.read(spark, numbers, () -> source), written::add);

    assertThat(written).singleElement().isSameAs(source);
    assertThat(SparkIo.read(spark, IoIdentifier.of("rows", Row.class), frame.schema(), () -> frame))
        .isSameAs(frame);
  }

  @Test
  void inProductionAStreamRunsInTheGivenMode(@TempDir Path folder) throws Exception {
    Path in = Files.createDirectory(folder.resolve("in"));
    Files.writeString(in.resolve("words.txt"), "a\nb\na\n");
    Dataset<String> words =
        SparkIo.readStream(
            spark,
            IoIdentifier.of("words", String.class),
            () -> spark.readStream().textFile(in.toString()));

    SparkIo.writeStream(
            IoIdentifier.of("counts", Row.class),
            words.groupBy().count(),
            OutputMode.Complete(),
            writer ->
                writer.format("memory").queryName("counts").trigger(Trigger.AvailableNow()).start())
        .awaitTermination();

    assertThat(spark.table("counts").first().getLong(0)).isEqualTo(3);
  }
}
