package dev.weir.beam.failures;

import java.util.Map;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A step that turns each element into any number of outputs. An element for which the function
 * throws gives one {@link Failure} and no output.
 *
 * <p>Each method returns a new step and leaves this one as it is.
 *
 * @param <InputT> the type of an input element
 * @param <OutputT> the type of an output element
 */
public final class FlatMapElementFn<
        InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends LifecycleFn<InputT, OutputT> {
  private static final long serialVersionUID = 1L;

  private final @Nullable SerializableFunction<InputT, Iterable<OutputT>> function;

  private FlatMapElementFn(
      @Nullable TypeDescriptor<OutputT> outputType,
      @Nullable SerializableFunction<InputT, Iterable<OutputT>> function,
      Map<Phase, SerializableAction> actions) {
    super(null, outputType, actions);
    this.function = function;
  }

  /** Starts a step with its output type, from which Beam infers the coder. */
  public static <OutputT extends @Nullable Object> FlatMapElementFn<?, OutputT> into(
      TypeDescriptor<OutputT> outputType) {
    return new FlatMapElementFn<>(outputType, null, Map.of());
  }

  /** Sets the function. */
  public <NewInputT extends @Nullable Object> FlatMapElementFn<NewInputT, OutputT> via(
      SerializableFunction<NewInputT, Iterable<OutputT>> function) {
    return new FlatMapElementFn<>(outputType, function, actions);
  }

  /** Runs {@code action} once for each instance of the step, before its first bundle. */
  public FlatMapElementFn<InputT, OutputT> withSetupAction(SerializableAction action) {
    return with(Phase.SETUP, action);
  }

  /** Runs {@code action} before each bundle. */
  public FlatMapElementFn<InputT, OutputT> withStartBundleAction(SerializableAction action) {
    return with(Phase.START_BUNDLE, action);
  }

  /** Runs {@code action} after each bundle. */
  public FlatMapElementFn<InputT, OutputT> withFinishBundleAction(SerializableAction action) {
    return with(Phase.FINISH_BUNDLE, action);
  }

  /** Runs {@code action} when the runner discards an instance of the step. */
  public FlatMapElementFn<InputT, OutputT> withTeardownAction(SerializableAction action) {
    return with(Phase.TEARDOWN, action);
  }

  /** Called by Beam for each element. */
  @ProcessElement
  public void processElement(ProcessContext context) {
    process(context);
  }

  @Override
  Runnable attempt(ProcessContext context) {
    return emitAll(context, given(function).apply(context.element()));
  }

  @Override
  void checkComplete() {
    given(function);
  }

  private FlatMapElementFn<InputT, OutputT> with(Phase phase, SerializableAction action) {
    return new FlatMapElementFn<>(outputType, function, actionsWith(phase, action));
  }
}
