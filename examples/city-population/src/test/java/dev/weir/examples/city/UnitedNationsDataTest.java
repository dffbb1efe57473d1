package dev.weir.examples.city;

import static dev.weir.examples.city.CityPopulationJob.BAD_ROWS;
import static dev.weir.examples.city.CityPopulationJob.FEMALE;
import static dev.weir.examples.city.CityPopulationJob.MALE;
import static dev.weir.examples.city.CityPopulationJob.REJECTED_GROUPS;
import static dev.weir.examples.city.CityPopulationJob.URBAN_TOTALS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.Fixtures;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.spark.RecordEncoders;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Encoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * On the United Nations Statistics Division's city populations, which the project does not hold.
 */
@PipelineTest
@EnabledIfSystemProperty(
    named = "weir.outsideData",
    matches = ".+",
    disabledReason = "weir.outsideData is not set")
class UnitedNationsDataTest {
  private final Path data = Path.of(System.getProperty("weir.outsideData", ""), "unsd");
  private final Path expected = data.resolve("expected-urban-totals.csv");

  @Test
  void throughTheHarness(SparkHarness harness) {
    harness.stub(FEMALE).withFixture(data.resolve("female"));
    harness.stub(MALE).withFixture(data.resolve("male"));

    Run run = harness.runMain(CityPopulationJob::main, "s3://f", "s3://m", "s3://out");

    assertThat(run.output(URBAN_TOTALS)).hasSize(2672);
    assertThat(run.output(URBAN_TOTALS))
        .withTolerance("total", 1e-6)
        .containsExactlyInAnyOrderElementsOf(Fixtures.read(expected, UrbanTotal.class));
    assertThat(run.output(REJECTED_GROUPS)).hasSize(71);
    assertThat(run.failures(BAD_ROWS)).isEmpty();
  }

  @Test
  void asAPlainProgram(SparkHarness harness, @TempDir Path folder) throws Exception {
    Path output = folder.resolve("out");

    PlainProgram.run(data.resolve("female"), data.resolve("male"), output);

    List<UrbanTotal> written = Fixtures.read(output.resolve("urban-totals"), UrbanTotal.class);
    Encoder<UrbanTotal> encoder = RecordEncoders.of(UrbanTotal.class);
    assertThat(written).hasSize(2672);
    assertThat(harness.rowsOf(harness.spark().createDataset(written, encoder)))
        .withTolerance("total", 1e-6)
        .containsExactlyInAnyOrderElementsOf(Fixtures.read(expected, UrbanTotal.class));
    assertThat(Fixtures.read(output.resolve("rejected-groups"), RejectedGroup.class)).hasSize(71);
  }
}
