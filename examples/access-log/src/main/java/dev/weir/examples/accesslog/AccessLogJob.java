package dev.weir.examples.accesslog;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.beam.failures.MapElementFn;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.transforms.WithFailures;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;

/** Counts the hits in a set of log files, and sets aside the lines that it cannot read. */
public final class AccessLogJob {
  public static final IoIdentifier<String> LOG_LINES = IoIdentifier.of("log-lines", String.class);
  public static final IoIdentifier<HitCount> HITS = IoIdentifier.of("hits", HitCount.class);
  public static final IoIdentifier<Failure> BAD_LINES = IoIdentifier.of("bad-lines", Failure.class);

  private AccessLogJob() {}

  public static void main(String[] args) {
    AccessLogOptions options = AccessLogOptions.from(args);
    Pipeline pipeline = Pipeline.create(options);
    TextIO.Write hits = TextIO.write().to(options.getOutput() + "/hits").withSuffix(".csv");
    TextIO.Write bad = TextIO.write().to(options.getOutput() + "/bad-lines").withSuffix(".jsonl");

    PCollection<String> lines =
        pipeline.apply(BeamIo.read(LOG_LINES, TextIO.read().from(options.getInput())));
    WithFailures.Result<PCollection<LogEntry>, Failure> parsed = parse(lines);
    parsed
        .output()
        .apply("Count hits", new CountHits())
        .apply(BeamIo.write(HITS, new WriteLines<>(HitCount::toLine, hits)));
    parsed.failures().apply(BeamIo.write(BAD_LINES, new WriteLines<>(Failure::toJson, bad)));

    pipeline.run().waitUntilFinish();
  }

  static WithFailures.Result<PCollection<LogEntry>, Failure> parse(PCollection<String> lines) {
    return CollectionComposer.of(lines)
        .apply("Parse", MapElementFn.into(TypeDescriptor.of(LogEntry.class)).via(LogEntry::parse))
        .getResult();
  }
}
