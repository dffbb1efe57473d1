package dev.weir.harness.bigquery;

import static dev.weir.harness.bigquery.Jobs.NORTH;
import static dev.weir.harness.bigquery.Jobs.SALES;
import static dev.weir.harness.bigquery.Jobs.TABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.bigquery.BigQueryPartition;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.bigquery.Jobs.Sale;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

@PipelineTest
class LooseEndsTest {
  @PipelineTest
  static class Specimen {
    @Test
    void misspellsTheTable(BeamHarness harness, LocalBigQuery bigQuery) {
      LocalTable<Sale> sales = bigQuery.table("shop.sale", Sale.class);

      Jobs.append(harness, NORTH);

      assertThat(sales.content()).isEmpty();
    }
  }

  @Test
  void aTableThatNoRunUsesFailsTheTest() {
    Throwable failure =
        EngineTestKit.engine("junit-jupiter")
            .selectors(DiscoverySelectors.selectClass(Specimen.class))
            .execute()
            .testEvents()
            .failed()
            .stream()
            .findFirst()
            .orElseThrow()
            .getRequiredPayload(TestExecutionResult.class)
            .getThrowable()
            .orElseThrow();

    assertThat(failure)
        .hasMessageStartingWith(
            """
        No run read or wrote the local table "shop.sale".
          The last run made a Storage write to shop.sales""");
  }

  @Test
  void aTableCannotBeCreatedTwiceBeforeARun(LocalBigQuery bigQuery) {
    bigQuery.table(TABLE, Sale.class).with(NORTH);

    assertThatThrownBy(() -> bigQuery.table("some-project." + TABLE, Sale.class))
        .hasMessageContaining("created twice with no run between");
  }

  @Test
  void writesAreCapturedWithoutLocalBigQueryAndStillRefuseWhatBigQueryCannotStore(
      BeamHarness harness) {
    BigQueryPartition<Sale> whole = BigQueryPartition.notPartitioned(TABLE);

    assertThat(Jobs.load(harness, whole, NORTH).output(SALES)).containsExactlyInAnyOrder(NORTH);
    assertThat(Jobs.append(harness, NORTH).failures(Jobs.REJECTED)).isEmpty();
    assertThatThrownBy(() -> Jobs.load(harness, whole, new Sale("x", LocalDate.MAX, null)))
        .hasMessageContaining("BigQuery cannot store a row of \"sales\" (Sale). Column day:");
  }
}
