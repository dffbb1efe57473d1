package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.RecordSchema;
import dev.weir.bigquery.BigQueryConnector;
import dev.weir.bigquery.BigQueryPartition;
import dev.weir.bigquery.BigQueryQuery;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.bigquery.LocalBigQuery;
import java.time.LocalDate;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.junit.jupiter.api.Test;

@PipelineTest
class QueryTest {
  @DefaultSchema(RecordSchema.class)
  record Sale(String shop, long cents) {}

  static final IoIdentifier<Sale> SUMS = IoIdentifier.of("sums", Sale.class);
  static final IoIdentifier<Sale> TOTALS = IoIdentifier.of("totals", Sale.class);

  @Test
  void runsTheSql(BeamHarness harness, LocalBigQuery bigQuery) {
    bigQuery.table("shop.sales", Sale.class).with(new Sale("north", 100), new Sale("north", 20));
    bigQuery.table("shop.totals", Sale.class).empty();
    BigQueryQuery<Sale> sums =
        BigQueryQuery.of("SELECT shop, SUM(cents) AS cents FROM shop.sales GROUP BY shop");
    BigQueryPartition<Sale> day = BigQueryPartition.daily("shop.totals", LocalDate.of(2024, 1, 31));

    Run run =
        harness.run(
            pipeline ->
                pipeline
                    .apply(BigQueryConnector.queryFromBigQuery(SUMS, sums))
                    .apply(BigQueryConnector.writeBoundedToBigQuery(TOTALS, day)));

    assertThat(run.output(TOTALS)).containsExactlyInAnyOrder(new Sale("north", 120));
  }
}
