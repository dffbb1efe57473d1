package dev.weir.examples.city;

import static dev.weir.examples.city.CityPopulationJob.BAD_ROWS;
import static dev.weir.examples.city.CityPopulationJob.FEMALE;
import static dev.weir.examples.city.CityPopulationJob.MALE;
import static dev.weir.examples.city.CityPopulationJob.REJECTED_GROUPS;
import static dev.weir.examples.city.CityPopulationJob.URBAN_TOTALS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.harness.CaseFolder;
import dev.weir.harness.CaseFolders;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.harness.spark.SparkRun;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@PipelineTest
class CityPopulationJobTest {
  @Test
  @Tag("cluster")
  void totalsTheUrbanAreasOfSpain(SparkHarness harness) {
    harness.stub(FEMALE).withFixture("city-population/spain/female.csv");
    harness.stub(MALE).withFixture("city-population/spain/male.csv");

    SparkRun run = harness.runMain(CityPopulationJob::main, "s3://f", "s3://m", "s3://out");

    assertThat(run.output(URBAN_TOTALS)).matchesFixture("city-population/spain/urban-totals.csv");
    assertThat(run.view("urban_areas_total_population_view"))
        .inOrder()
        .matchesFixture("city-population/spain/urban-totals.csv");
    assertThat(run.output(REJECTED_GROUPS))
        .containsExactly(new RejectedGroup("Spain", "Vigo", 2001, 1, 0));
    assertThat(run.failures(BAD_ROWS))
        .fromStep("Read CSV")
        .withMessageContaining("no value was read for value")
        .hasSize(1);

    UrbanTotal first = run.output(URBAN_TOTALS).values().get(0);
    System.out.printf(Locale.ROOT, "%s, %d: %.0f%n", first.city(), first.year(), first.total());
  }

  @Test
  void givesTheSameWhenShaken(SparkHarness harness) {
    harness.stub(FEMALE).withFixture("city-population/spain/female.csv");
    harness.stub(MALE).withFixture("city-population/spain/male.csv");

    Run run = harness.shake(8).runMain(CityPopulationJob::main, "s3://f", "s3://m", "s3://out");

    assertThat(run.output(URBAN_TOTALS)).hasSize(2);
    assertThat(run.failures(BAD_ROWS)).hasSize(1);
  }

  @CaseFolders("city-population/cases")
  void cases(SparkHarness harness, CaseFolder folder) {
    folder.comparing(BAD_ROWS, rows -> rows.comparingOnlyFields("step", "errorType"));
    folder.runMain(harness, CityPopulationJob::main, "s3://f", "s3://m", "s3://out");
  }

  @Test
  void explainsItsArguments(SparkHarness harness) {
    assertThatThrownBy(() -> harness.runMain(CityPopulationJob::main))
        .cause()
        .hasMessageStartingWith("Usage:");
  }
}
