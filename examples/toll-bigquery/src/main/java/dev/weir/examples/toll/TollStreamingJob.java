package dev.weir.examples.toll;

import static dev.weir.bigquery.BigQueryConnector.writeUnboundedToBigQuery;

import dev.weir.DeadLetter;
import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.beam.failures.MapElementFn;
import dev.weir.bigquery.BigQueryDeadLetter;
import dev.weir.bigquery.BigQueryTable;
import java.time.Instant;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.gcp.pubsub.PubsubIO;
import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.options.Validation;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.WithFailures;
import org.apache.beam.sdk.transforms.windowing.AfterPane;
import org.apache.beam.sdk.transforms.windowing.AfterWatermark;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.IntervalWindow;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.joda.time.Duration;

/**
 * Appends each booth's statistics for each minute to {@code toll.booth_stats_realtime}. Messages
 * that cannot be read and rows that BigQuery refuses go to a Pub/Sub topic.
 */
public final class TollStreamingJob {
  static final IoIdentifier<String> MESSAGES = IoIdentifier.of("messages", String.class);
  static final IoIdentifier<WindowStats> STATS = IoIdentifier.of("stats", WindowStats.class);
  static final IoIdentifier<Failure> BAD_MESSAGES = IoIdentifier.of("bad-messages", Failure.class);
  static final IoIdentifier<BigQueryDeadLetter<WindowStats>> REJECTED_STATS =
      IoIdentifier.of("rejected-stats", new GenericType<BigQueryDeadLetter<WindowStats>>() {});

  /** The job's arguments. */
  public interface Options extends PipelineOptions {
    @Description("The subscription to the booths' messages, which have an entry_time attribute")
    @Validation.Required
    String getSubscription();

    void setSubscription(String subscription);

    @Description("The topic for bad messages and rejected rows")
    @Validation.Required
    String getDeadLetterTopic();

    void setDeadLetterTopic(String topic);
  }

  private TollStreamingJob() {}

  /** Starts the job. */
  public static void main(String[] args) {
    Options options = PipelineOptionsFactory.fromArgs(args).withValidation().as(Options.class);
    Pipeline pipeline = Pipeline.create(options);

    PCollection<String> messages =
        pipeline.apply(
            BeamIo.read(
                MESSAGES,
                PubsubIO.readStrings()
                    .fromSubscription(options.getSubscription())
                    .withTimestampAttribute("entry_time")));
    WithFailures.Result<PCollection<BoothEntry>, Failure> entries =
        CollectionComposer.of(messages)
            .apply(
                "Parse",
                MapElementFn.into(TypeDescriptor.of(BoothEntry.class)).via(BoothEntry::parse))
            .getResult();
    PCollection<BigQueryDeadLetter<WindowStats>> rejected =
        statistics(entries.output().apply(minutes()))
            .apply(writeUnboundedToBigQuery(STATS, BigQueryTable.of("toll.booth_stats_realtime")));

    String topic = options.getDeadLetterTopic();
    entries.failures().apply(BeamIo.write(BAD_MESSAGES, new Publish<>(topic)));
    rejected.apply(BeamIo.write(REJECTED_STATS, new Publish<>(topic)));
    pipeline.run();
  }

  /** A booth's link can be down for a while, so a minute stays open for one more. */
  private static Window<BoothEntry> minutes() {
    return Window.<BoothEntry>into(FixedWindows.of(Duration.standardMinutes(1)))
        .triggering(
            AfterWatermark.pastEndOfWindow().withLateFirings(AfterPane.elementCountAtLeast(1)))
        .withAllowedLateness(Duration.standardMinutes(1))
        .accumulatingFiredPanes();
  }

  static PCollection<WindowStats> statistics(PCollection<BoothEntry> windowed) {
    return Takings.perBooth(windowed).apply("Add window", ParDo.of(new AddWindow()));
  }

  private static final class AddWindow extends DoFn<KV<String, Takings>, WindowStats> {
    @ProcessElement
    public void processElement(
        @Element KV<String, Takings> booth,
        IntervalWindow window,
        OutputReceiver<WindowStats> out) {
      Takings takings = booth.getValue();
      out.output(
          new WindowStats(
              Instant.ofEpochMilli(window.start().getMillis()),
              booth.getKey(),
              takings.vehicles(),
              takings.toll()));
    }
  }

  private static final class Publish<T extends DeadLetter>
      extends PTransform<PCollection<T>, PDone> {
    private final String topic;

    Publish(String topic) {
      this.topic = topic;
    }

    @Override
    public PDone expand(PCollection<T> letters) {
      return letters
          .apply(
              MapElements.into(TypeDescriptors.strings())
                  .via(
                      (T letter) ->
                          letter.step() + ": " + letter.errorMessage() + "\n" + letter.input()))
          .apply(PubsubIO.writeStrings().to(topic));
    }
  }
}
