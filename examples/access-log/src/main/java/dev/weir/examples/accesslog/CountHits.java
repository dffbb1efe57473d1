package dev.weir.examples.accesslog;

import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;

/** Counts the entries per user, path and status, in whatever windows they come. */
public final class CountHits extends PTransform<PCollection<LogEntry>, PCollection<HitCount>> {
  @Override
  public PCollection<HitCount> expand(PCollection<LogEntry> entries) {
    return entries
        .apply("To hits", MapElements.into(TypeDescriptor.of(Hit.class)).via(Hit::of))
        .apply("Count", Count.perElement())
        .apply("To counts", MapElements.into(TypeDescriptor.of(HitCount.class)).via(HitCount::of));
  }
}
