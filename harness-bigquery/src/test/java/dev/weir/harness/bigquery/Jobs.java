package dev.weir.harness.bigquery;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.beam.RecordSchema;
import dev.weir.bigquery.BigQueryConnector;
import dev.weir.bigquery.BigQueryDeadLetter;
import dev.weir.bigquery.BigQueryPartition;
import dev.weir.bigquery.BigQueryQuery;
import dev.weir.bigquery.BigQueryTable;
import dev.weir.bigquery.RowRestriction;
import dev.weir.bigquery.StorageReadConfiguration;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import dev.weir.harness.Captured;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.beam.PipelineBuilder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;

/** One-step jobs. Under the harness the connector builds nothing of Google's. */
final class Jobs {
  @SnakeCaseColumns
  @DefaultSchema(RecordSchema.class)
  record Sale(String shopId, LocalDate day, BigDecimal amount) {}

  static final IoIdentifier<Sale> SALES = IoIdentifier.of("sales", Sale.class);
  static final IoIdentifier<BigQueryDeadLetter<Sale>> REJECTED =
      IoIdentifier.of("rejected", new GenericType<BigQueryDeadLetter<Sale>>() {});
  static final String TABLE = "shop.sales";
  static final LocalDate MONDAY = LocalDate.parse("2024-12-30");
  static final LocalDate TUESDAY = MONDAY.plusDays(1);
  static final Sale NORTH = new Sale("north", MONDAY, new BigDecimal("2.5"));
  static final Sale SOUTH = new Sale("south", TUESDAY, new BigDecimal("7"));

  private static final String NO_CREDENTIALS =
      "--credentialFactoryClass=org.apache.beam.sdk.extensions.gcp.auth.NoopCredentialFactory";

  private Jobs() {}

  static <T> Captured<T> query(BeamHarness harness, Class<T> type, String sql) {
    IoIdentifier<T> id = IoIdentifier.of("result", type);
    return source(harness, id, BigQueryConnector.queryFromBigQuery(id, BigQueryQuery.of(sql)));
  }

  static Captured<Sale> read(BeamHarness harness, StorageReadConfiguration configuration) {
    return source(
        harness,
        SALES,
        BigQueryConnector.readFromBigQuery(SALES, BigQueryTable.of(TABLE), configuration));
  }

  static Captured<Sale> read(BeamHarness harness, RowRestriction restriction) {
    return read(harness, StorageReadConfiguration.defaults().withRowRestriction(restriction));
  }

  static <T> Captured<T> source(
      BeamHarness harness, IoIdentifier<T> id, PTransform<PBegin, PCollection<T>> source) {
    return run(
            harness,
            pipeline -> pipeline.apply(source).apply(BeamIo.write(id, Reshuffle.viaRandomKey())))
        .output(id);
  }

  static Run load(BeamHarness harness, BigQueryPartition<Sale> partition, Sale... rows) {
    return run(
        harness,
        pipeline ->
            create(pipeline, rows)
                .apply(BigQueryConnector.writeBoundedToBigQuery(SALES, partition)));
  }

  static Run append(BeamHarness harness, Sale... rows) {
    return run(
        harness,
        pipeline ->
            create(pipeline, rows)
                .apply(BigQueryConnector.writeUnboundedToBigQuery(SALES, BigQueryTable.of(TABLE)))
                .apply(BeamIo.write(REJECTED, Reshuffle.viaRandomKey())));
  }

  static PCollection<Sale> create(Pipeline pipeline, Sale... rows) {
    return pipeline.apply(Create.of(List.of(rows)).withCoder(RecordSchema.coder(Sale.class)));
  }

  static Run run(BeamHarness harness, PipelineBuilder job) {
    return harness.run(job, NO_CREDENTIALS);
  }
}
