package dev.weir.beam.failures;

import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;

/** Counts the failures of a step whose code is not ours. */
final class CountFailuresFn extends DoFn<Failure, Failure> {
  private static final long serialVersionUID = 1L;

  private final String step;

  CountFailuresFn(String step) {
    this.step = step;
  }

  static Counter counter(String step) {
    return Metrics.counter("dev.weir.failures", step);
  }

  @ProcessElement
  public void processElement(@Element Failure failure, OutputReceiver<Failure> out) {
    counter(step).inc();
    out.output(failure);
  }
}
