package dev.weir.examples.accesslog;

import static dev.weir.examples.accesslog.AccessLogJob.BAD_LINES;
import static dev.weir.examples.accesslog.AccessLogJob.HITS;
import static dev.weir.examples.accesslog.AccessLogJob.LOG_LINES;

import dev.weir.beam.BeamIo;
import dev.weir.beam.failures.Failure;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.transforms.Watch;
import org.apache.beam.sdk.transforms.WithFailures;
import org.apache.beam.sdk.transforms.WithTimestamps;
import org.apache.beam.sdk.transforms.windowing.AfterPane;
import org.apache.beam.sdk.transforms.windowing.AfterWatermark;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.PCollection;
import org.joda.time.Duration;
import org.joda.time.Instant;

/**
 * Watches a folder for log files and counts the hits of each minute. A line that is up to a minute
 * late corrects its minute's count; a later one is dropped.
 */
public final class HitsPerMinuteJob {
  private static final Duration MINUTE = Duration.standardMinutes(1);

  private HitsPerMinuteJob() {}

  public static void main(String[] args) {
    AccessLogOptions options = AccessLogOptions.from(args);
    Pipeline pipeline = Pipeline.create(options);
    TextIO.Read newFiles =
        TextIO.read()
            .from(options.getInput())
            .watchForNewFiles(Duration.standardSeconds(5), Watch.Growth.never());
    TextIO.Write hits = filePerWindow(options.getOutput() + "/hits", ".csv");
    TextIO.Write bad = filePerWindow(options.getOutput() + "/bad-lines", ".jsonl");

    WithFailures.Result<PCollection<LogEntry>, Failure> parsed =
        AccessLogJob.parse(pipeline.apply(BeamIo.read(LOG_LINES, newFiles)));
    parsed
        .output()
        .apply("Use the logged time", loggedTime())
        .apply("Into minutes", minutesWithCorrections())
        .apply("Count hits", new CountHits())
        .apply(BeamIo.write(HITS, new WriteLines<>(HitCount::toLine, hits)));
    parsed
        .failures()
        .apply("Bad lines into minutes", Window.into(FixedWindows.of(MINUTE)))
        .apply(BeamIo.write(BAD_LINES, new WriteLines<>(Failure::toJson, bad)));

    pipeline.run().waitUntilFinish();
  }

  @SuppressWarnings(
      "deprecation") // A line is always older than its file, and Beam has no other way.
  private static WithTimestamps<LogEntry> loggedTime() {
    return WithTimestamps.<LogEntry>of(entry -> Instant.ofEpochMilli(entry.time().toEpochMilli()))
        .withAllowedTimestampSkew(Duration.millis(Long.MAX_VALUE));
  }

  private static Window<LogEntry> minutesWithCorrections() {
    return Window.<LogEntry>into(FixedWindows.of(MINUTE))
        .triggering(
            AfterWatermark.pastEndOfWindow().withLateFirings(AfterPane.elementCountAtLeast(1)))
        .withAllowedLateness(MINUTE)
        .accumulatingFiredPanes();
  }

  private static TextIO.Write filePerWindow(String prefix, String suffix) {
    return TextIO.write().to(prefix).withSuffix(suffix).withWindowedWrites().withNumShards(1);
  }
}
