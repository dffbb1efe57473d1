package dev.weir.beam.failures;

import dev.weir.internal.ErrorFacts;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * The mechanism behind every built-in step. The user's code runs to its end before anything is
 * emitted, so an element gives its outputs or one failure, and an exception from a later, fused
 * step is never caught here.
 *
 * <p>Subclasses declare {@code @ProcessElement} themselves: inherited from this package-private
 * class it would be a bridge method, whose raw parameter type Beam refuses.
 */
abstract class GuardedFn<InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends BaseElementFn<InputT, OutputT> {
  private static final long serialVersionUID = 1L;

  GuardedFn(
      @Nullable TypeDescriptor<InputT> inputType, @Nullable TypeDescriptor<OutputT> outputType) {
    super(inputType, outputType);
  }

  /** Runs the user's code, and returns what emits its results. */
  abstract Runnable attempt(ProcessContext context) throws Exception;

  /** Refuses a step that was not given its function. */
  void checkComplete() {}

  Failure failureOf(InputT element, Throwable error) {
    return Failure.from(pipelineStep, element, error);
  }

  final void process(ProcessContext context) {
    Runnable emit;
    try {
      emit = attempt(context);
    } catch (Throwable error) {
      rethrowIfFatal(error);
      CountFailuresFn.counter(pipelineStep).inc();
      context.output(failuresTag, failureOf(context.element(), error));
      return;
    }
    emit.run();
  }

  final Runnable emitOne(ProcessContext context, OutputT output) {
    return () -> context.output(output);
  }

  final Runnable emitAll(ProcessContext context, Iterable<? extends OutputT> outputs) {
    Objects.requireNonNull(outputs, "The flat-map function returned null, not an empty list");
    // A lazy iterable runs the user's code as it is read.
    List<OutputT> all = new ArrayList<>();
    outputs.forEach(all::add);
    return () -> all.forEach(context::output);
  }

  final <F> F given(@Nullable F function) {
    if (function == null) {
      throw new IllegalArgumentException(
          "Step \"%s\" has no function. Call via(...) on its %s."
              .formatted(pipelineStep, getClass().getSimpleName()));
    }
    return function;
  }

  static void rethrowIfFatal(Throwable error) {
    if (error instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    if (ErrorFacts.isFatal(error) || Thread.currentThread().isInterrupted()) {
      GuardedFn.<RuntimeException>rethrow(error);
    }
  }

  /** Unwrapped, so that the job fails with the user's own exception. */
  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void rethrow(Throwable error) throws E {
    throw (E) error;
  }
}
