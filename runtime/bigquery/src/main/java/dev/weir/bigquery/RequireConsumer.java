package dev.weir.bigquery;

import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;

/**
 * Passes dead letters on, and fails at the first one if no later step takes them. It is applied
 * under a harness only: in production, failing would stop the good rows too.
 */
final class RequireConsumer<T>
    extends PTransform<PCollection<BigQueryDeadLetter<T>>, PCollection<BigQueryDeadLetter<T>>> {
  private final PassFn<T> pass = new PassFn<>();

  @Override
  public PCollection<BigQueryDeadLetter<T>> expand(PCollection<BigQueryDeadLetter<T>> letters) {
    return letters.apply(ParDo.of(pass)).setCoder(letters.getCoder());
  }

  /** Beam calls this when the graph is complete, and before it serializes any function. */
  @Override
  public void validate(
      @Nullable PipelineOptions options,
      Map<TupleTag<?>, PCollection<?>> inputs,
      Map<TupleTag<?>, PCollection<?>> outputs) {
    PCollection<?> letters = outputs.values().iterator().next();
    pass.discarded = true;
    letters
        .getPipeline()
        .traverseTopologically(
            new Pipeline.PipelineVisitor.Defaults() {
              @Override
              public void visitPrimitiveTransform(TransformHierarchy.Node node) {
                pass.discarded &= !node.getInputs().containsValue(letters);
              }
            });
  }

  private static final class PassFn<T> extends DoFn<BigQueryDeadLetter<T>, BigQueryDeadLetter<T>> {
    private boolean discarded;

    @ProcessElement
    public void processElement(
        @Element BigQueryDeadLetter<T> letter, OutputReceiver<BigQueryDeadLetter<T>> out) {
      if (discarded) {
        throw new IllegalStateException(
            "The write of \"%s\" refused a row, and the job discards its dead letters, so production would lose it.\n  %s\n  %s\n  Write the collection that writeUnboundedToBigQuery returns somewhere."
                .formatted(letter.step(), letter.input(), letter.error()));
      }
      out.output(letter);
    }
  }
}
