package dev.weir.examples.city;

import static dev.weir.examples.city.CityPopulationJob.URBAN_TOTALS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.spark.SparkHarness;
import dev.weir.harness.spark.SparkRun;
import dev.weir.spark.ChainResult;
import dev.weir.spark.RecordEncoders;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@PipelineTest
class StepsTest {
  private static final String URBAN = "Urban agglomeration";

  private SparkHarness harness;

  @BeforeEach
  void keep(SparkHarness harness) {
    this.harness = harness;
  }

  private static CityPopulation lugo(Sex sex, double value) {
    return new CityPopulation("Spain", "Lugo", 2010, "Total", URBAN, sex, value);
  }

  private Dataset<CityPopulation> populations(CityPopulation... rows) {
    return harness.spark().createDataset(List.of(rows), RecordEncoders.of(CityPopulation.class));
  }

  @Test
  void loadReadsFractionsAndListsOfFootnotesAndSetsTheRestAside() {
    String start = "Spain,2010,Total,Female,Lugo,Urban agglomeration,Census,Final,2011,";
    List<String> lines = List.of(start + "50.5,\"7,8\"", start + ",");

    ChainResult<CityPopulation> loaded =
        Load.populations(harness.spark().createDataset(lines, Encoders.STRING()));

    assertThat(harness.rowsOf(loaded.output())).containsExactly(lugo(Sex.FEMALE, 50.5));
    assertThat(harness.rowsOf(loaded.failures()))
        .comparingOnlyGivenFields()
        .matchesTable(
            """
            | step     | errorMessage |
            | Validate | No value     |
            """);
  }

  @Test
  void filterKeepsWholeUrbanAreas() {
    Dataset<CityPopulation> all =
        populations(
            lugo(Sex.MALE, 45),
            new CityPopulation("Spain", "Lugo", 2010, "Total", "City proper", Sex.MALE, 30),
            new CityPopulation("Spain", "Lugo", 2010, "Urban", URBAN, Sex.MALE, 40));

    assertThat(harness.rowsOf(Filter.urbanAreas(all))).containsExactly(lugo(Sex.MALE, 45));
  }

  @Test
  void aggregateAddsBothSexes() {
    Aggregate.Result groups =
        Aggregate.bothSexes(populations(lugo(Sex.MALE, 45), lugo(Sex.FEMALE, 50.5)));

    assertThat(harness.rowsOf(groups.totals()))
        .containsExactly(new UrbanTotal("Spain", "Lugo", 2010, 95.5));
    assertThat(harness.rowsOf(groups.rejected())).isEmpty();
  }

  @Test
  void aggregateRejectsAGroupWithASexTwice() {
    Aggregate.Result groups =
        Aggregate.bothSexes(populations(lugo(Sex.MALE, 1), lugo(Sex.MALE, 2), lugo(Sex.FEMALE, 3)));

    assertThat(harness.rowsOf(groups.totals())).isEmpty();
    assertThat(harness.rowsOf(groups.rejected()))
        .containsExactly(new RejectedGroup("Spain", "Lugo", 2010, 1, 2));
  }

  @Test
  void exportSortsTheOutputAndTheView() {
    UrbanTotal earlier = new UrbanTotal("Spain", "Lugo", 2009, 90);
    UrbanTotal later = new UrbanTotal("Spain", "Lugo", 2010, 95);
    Encoder<UrbanTotal> encoder = RecordEncoders.of(UrbanTotal.class);

    SparkRun run =
        harness.run(
            spark ->
                Export.totals(spark.createDataset(List.of(later, earlier), encoder), "s3://out"));

    assertThat(run.output(URBAN_TOTALS)).containsExactly(earlier, later);
    assertThat(run.view(Export.VIEW, UrbanTotal.class)).containsExactly(earlier, later);
    assertThat(run.schemaOf(URBAN_TOTALS))
        .hasColumns("countryOrArea STRING, city STRING, year INT, total DOUBLE");
  }
}
