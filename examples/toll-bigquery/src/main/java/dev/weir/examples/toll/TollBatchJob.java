package dev.weir.examples.toll;

import static dev.weir.bigquery.BigQueryConnector.queryFromBigQuery;
import static dev.weir.bigquery.BigQueryConnector.readFromBigQuery;
import static dev.weir.bigquery.BigQueryConnector.writeBoundedToBigQuery;

import dev.weir.IoIdentifier;
import dev.weir.bigquery.BigQueryPartition;
import dev.weir.bigquery.BigQueryTable;
import dev.weir.bigquery.RowRestriction;
import dev.weir.bigquery.StorageReadConfiguration;
import java.time.LocalDate;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.options.Validation;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TypeDescriptors;

/** Replaces one day's partition of {@code toll.booth_stats_daily} with that day's statistics. */
public final class TollBatchJob {
  static final IoIdentifier<BoothEntry> ENTRIES = IoIdentifier.of("entries", BoothEntry.class);
  static final IoIdentifier<BoothTrips> TRIPS = IoIdentifier.of("trips", BoothTrips.class);
  static final IoIdentifier<DailyStats> STATS = IoIdentifier.of("stats", DailyStats.class);

  /** The job's arguments. */
  public interface Options extends PipelineOptions {
    @Description("The UTC day to compute, such as 2024-12-30")
    @Validation.Required
    String getEffectiveDate();

    void setEffectiveDate(String day);
  }

  private TollBatchJob() {}

  /** Runs the job to its end. */
  public static void main(String[] args) {
    Options options = PipelineOptionsFactory.fromArgs(args).withValidation().as(Options.class);
    LocalDate day = LocalDate.parse(options.getEffectiveDate());
    Pipeline pipeline = Pipeline.create(options);

    RowRestriction thatDay = new RowRestriction.TimestampColumnRestriction("entry_time", day);
    PCollection<BoothEntry> entries =
        pipeline.apply(
            readFromBigQuery(
                ENTRIES,
                BigQueryTable.of("toll.booth_entry"),
                StorageReadConfiguration.defaults().withRowRestriction(thatDay)));
    PCollection<BoothTrips> trips = pipeline.apply(queryFromBigQuery(TRIPS, BoothTrips.on(day)));

    statistics(day, entries, trips)
        .apply(
            writeBoundedToBigQuery(STATS, BigQueryPartition.daily("toll.booth_stats_daily", day)));
    pipeline.run().waitUntilFinish();
  }

  private static PCollection<DailyStats> statistics(
      LocalDate day, PCollection<BoothEntry> entries, PCollection<BoothTrips> trips) {
    PCollectionView<Map<String, BoothTrips>> tripsByBooth =
        trips
            .apply(
                "Key trips",
                WithKeys.of(BoothTrips::boothId).withKeyType(TypeDescriptors.strings()))
            .apply(View.asMap());
    return Takings.perBooth(entries)
        .apply("Add trips", ParDo.of(new AddTrips(day, tripsByBooth)).withSideInputs(tripsByBooth));
  }

  private static final class AddTrips extends DoFn<KV<String, Takings>, DailyStats> {
    private final LocalDate day;
    private final PCollectionView<Map<String, BoothTrips>> tripsByBooth;

    AddTrips(LocalDate day, PCollectionView<Map<String, BoothTrips>> tripsByBooth) {
      this.day = day;
      this.tripsByBooth = tripsByBooth;
    }

    @ProcessElement
    public void processElement(ProcessContext context) {
      String booth = context.element().getKey();
      Takings takings = context.element().getValue();
      BoothTrips trips = context.sideInput(tripsByBooth).get(booth);
      context.output(
          new DailyStats(
              day,
              booth,
              takings.vehicles(),
              takings.toll(),
              trips == null ? 0 : trips.trips(),
              trips == null ? null : trips.averageSeconds()));
    }
  }
}
