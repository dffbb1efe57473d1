package dev.weir.beam.parity;

import static org.apache.beam.sdk.values.TypeDescriptors.integers;
import static org.apache.beam.sdk.values.TypeDescriptors.strings;

import dev.weir.beam.failures.BaseElementFn;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.beam.failures.FilterFn;
import dev.weir.beam.failures.FlatMapElementFn;
import dev.weir.beam.failures.FlatMapProcessContextFn;
import dev.weir.beam.failures.MapElementFn;
import dev.weir.beam.failures.MapProcessContextFn;
import java.util.List;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.transforms.WithFailures;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TypeDescriptor;

/** Written once and compiled against both libraries: the two files differ only in their imports. */
final class WeirChain {
  private WeirChain() {}

  static final class RejectEight extends BaseElementFn<Integer, Integer> {
    @ProcessElement
    public void processElement(ProcessContext context) {
      int number;
      try {
        number = unless(8, context.element());
      } catch (RuntimeException e) {
        context.output(failuresTag, Failure.from(pipelineStep, context.element(), e));
        return;
      }
      context.output(number);
    }
  }

  /** Outputs and failures, both as text. */
  static PCollectionList<String> apply(PCollection<String> lines) {
    PCollectionView<Integer> ten =
        lines.getPipeline().apply(Create.of(10)).apply(View.asSingleton());
    WithFailures.Result<PCollection<Integer>, Failure> result =
        CollectionComposer.of(lines)
            .apply(
                "Split",
                FlatMapElements.into(strings())
                    .via((String s) -> List.of(s.substring(1).split(","))))
            .apply("Parse", MapElements.into(integers()).via((String s) -> Integer.valueOf(s)))
            .apply(
                "One",
                MapElements.into(integers())
                    .via((Integer n) -> unless(1, n))
                    .exceptionsInto(TypeDescriptor.of(Failure.class))
                    .exceptionsVia(e -> Failure.from("My one", e)))
            .apply(
                "Two",
                FlatMapElements.into(integers())
                    .via((Integer n) -> List.of(unless(2, n)))
                    .exceptionsInto(TypeDescriptor.of(Failure.class))
                    .exceptionsVia(e -> Failure.from("My two", e)))
            .apply(
                "Three",
                MapElementFn.into(integers())
                    .via((Integer n) -> unless(3, n))
                    .withSetupAction(() -> {})
                    .withTeardownAction(() -> {}))
            .apply(
                "Four",
                FlatMapElementFn.into(integers())
                    .via((Integer n) -> List.of(unless(4, n)))
                    .withStartBundleAction(() -> {})
                    .withFinishBundleAction(() -> {}))
            .apply("Five", FilterFn.by((Integer n) -> unless(5, n) != 0))
            .apply(
                "Six",
                MapProcessContextFn.from(Integer.class)
                    .into(integers())
                    .via(c -> unless(6, c.element())))
            .apply("Eight", new RejectEight())
            .apply(
                "Seven",
                FlatMapProcessContextFn.from(Integer.class)
                    .into(integers())
                    .via(c -> List.of(unless(7, c.element()), c.sideInput(ten))),
                List.of(ten))
            .setCoder(VarIntCoder.of())
            .getResult();
    return PCollectionList.of(
            result
                .output()
                .apply("Outputs", MapElements.into(strings()).via((Integer n) -> n.toString())))
        .and(
            result
                .failures()
                .apply("Failures", MapElements.into(strings()).via((Failure f) -> describe(f))));
  }

  private static String describe(Failure failure) {
    Throwable error = failure.getException();
    return String.join(
        "|",
        failure.getPipelineStep(),
        failure.getInputElement(),
        error.getClass().getName(),
        error.getMessage());
  }

  private static int unless(int refused, int number) {
    if (number == refused) {
      throw new IllegalArgumentException("refused " + number);
    }
    return number;
  }
}
