package dev.weir.harness.beam.internal.job;

import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.PCollection;

/** A step of the harness's own, whose work need not be serializable. */
final class LinkedFn<I, O> extends DoFn<I, O> {
  /** What is done with each element. */
  interface Work<I, O> {
    void process(DoFn<I, O>.ProcessContext context) throws Exception;
  }

  private final Links.Link<Work<I, O>> work;

  private LinkedFn(Links.Link<Work<I, O>> work) {
    this.work = work;
  }

  static <I, O> PCollection<O> apply(
      PCollection<I> input, String name, Links links, Coder<O> coder, Work<I, O> work) {
    return Rows.single(input, name, new LinkedFn<>(links.to(work)), coder);
  }

  @ProcessElement
  public void process(ProcessContext context) throws Exception {
    work.get().process(context);
  }
}
