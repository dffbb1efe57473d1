package dev.weir.beam.failures;

import java.util.Map;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A step that turns each element into one output. An element for which the function throws gives
 * one {@link Failure} and no output.
 *
 * <p>Each method returns a new step and leaves this one as it is.
 *
 * @param <InputT> the type of an input element
 * @param <OutputT> the type of an output element
 */
public final class MapElementFn<InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends LifecycleFn<InputT, OutputT> {
  private static final long serialVersionUID = 1L;

  private final @Nullable SerializableFunction<InputT, OutputT> function;

  private MapElementFn(
      @Nullable TypeDescriptor<OutputT> outputType,
      @Nullable SerializableFunction<InputT, OutputT> function,
      Map<Phase, SerializableAction> actions) {
    super(null, outputType, actions);
    this.function = function;
  }

  /** Starts a step with its output type, from which Beam infers the coder. */
  public static <OutputT extends @Nullable Object> MapElementFn<?, OutputT> into(
      TypeDescriptor<OutputT> outputType) {
    return new MapElementFn<>(outputType, null, Map.of());
  }

  /** Sets the function. */
  public <NewInputT extends @Nullable Object> MapElementFn<NewInputT, OutputT> via(
      SerializableFunction<NewInputT, OutputT> function) {
    return new MapElementFn<>(outputType, function, actions);
  }

  /** Runs {@code action} once for each instance of the step, before its first bundle. */
  public MapElementFn<InputT, OutputT> withSetupAction(SerializableAction action) {
    return with(Phase.SETUP, action);
  }

  /** Runs {@code action} before each bundle. */
  public MapElementFn<InputT, OutputT> withStartBundleAction(SerializableAction action) {
    return with(Phase.START_BUNDLE, action);
  }

  /** Runs {@code action} after each bundle. */
  public MapElementFn<InputT, OutputT> withFinishBundleAction(SerializableAction action) {
    return with(Phase.FINISH_BUNDLE, action);
  }

  /** Runs {@code action} when the runner discards an instance of the step. */
  public MapElementFn<InputT, OutputT> withTeardownAction(SerializableAction action) {
    return with(Phase.TEARDOWN, action);
  }

  /** Called by Beam for each element. */
  @ProcessElement
  public void processElement(ProcessContext context) {
    process(context);
  }

  @Override
  Runnable attempt(ProcessContext context) {
    return emitOne(context, given(function).apply(context.element()));
  }

  @Override
  void checkComplete() {
    given(function);
  }

  private MapElementFn<InputT, OutputT> with(Phase phase, SerializableAction action) {
    return new MapElementFn<>(outputType, function, actionsWith(phase, action));
  }
}
