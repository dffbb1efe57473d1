package dev.weir.benchmarks.beam;

import static org.apache.beam.sdk.values.TypeDescriptors.longs;

import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.beam.failures.MapElementFn;
import dev.weir.benchmarks.Samples;
import java.util.List;
import java.util.function.Consumer;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.VarLongCoder;
import org.apache.beam.sdk.io.GenerateSequence;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;

/**
 * Three steps with no failures on a plain DirectRunner: the composer beside tags and try blocks.
 */
final class ComposerBenchmark {
  private static final int ROWS = 100_000;
  private static final List<SerializableFunction<Long, Long>> STEPS =
      List.of(n -> n + 1, n -> n * 3, n -> n - 2);
  private static final TupleTag<Long> GOOD = new TupleTag<>("good");
  private static final TupleTag<Failure> BAD = new TupleTag<>("bad") {};

  private ComposerBenchmark() {}

  static void run() throws Exception {
    List<Samples> sides =
        Samples.alternate(
            3, 15, pipelineOf(ComposerBenchmark::byHand), pipelineOf(ComposerBenchmark::composed));
    Samples.report("The composer, 3 steps, 100,000 rows", sides.get(0), sides.get(1));
  }

  private static Samples.Work pipelineOf(Consumer<PCollection<Long>> steps) {
    return () ->
        () -> {
          Pipeline pipeline = Pipeline.create();
          steps.accept(pipeline.apply(GenerateSequence.from(0).to(ROWS)));
          pipeline.run().waitUntilFinish();
        };
  }

  private static void composed(PCollection<Long> numbers) {
    CollectionComposer<Long> chain = CollectionComposer.of(numbers);
    for (int i = 0; i < STEPS.size(); i++) {
      chain = chain.apply("Step " + i, MapElementFn.into(longs()).via(STEPS.get(i)));
    }
    chain.getResult();
  }

  private static void byHand(PCollection<Long> numbers) {
    Coder<Long> coder = VarLongCoder.of();
    PCollection<Long> good = numbers;
    PCollectionList<Failure> failures = PCollectionList.empty(numbers.getPipeline());
    for (int i = 0; i < STEPS.size(); i++) {
      PCollectionTuple both =
          good.apply(
              "Step " + i,
              ParDo.of(new TryFn("Step " + i, STEPS.get(i)))
                  .withOutputTags(GOOD, TupleTagList.of(BAD)));
      good = both.get(GOOD).setCoder(coder);
      failures = failures.and(both.get(BAD));
    }
    failures.apply(Flatten.pCollections());
  }

  static final class TryFn extends DoFn<Long, Long> {
    private final String name;
    private final SerializableFunction<Long, Long> step;

    TryFn(String name, SerializableFunction<Long, Long> step) {
      this.name = name;
      this.step = step;
    }

    @ProcessElement
    public void process(ProcessContext context) {
      try {
        context.output(step.apply(context.element()));
      } catch (RuntimeException error) {
        context.output(BAD, Failure.from(name, context.element(), error));
      }
    }
  }
}
