package dev.weir.beam.failures;

import java.util.Map;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A step that turns each element into one output, with a function that sees side inputs, the
 * timestamp, the pane and the options. An element for which the function throws gives one {@link
 * Failure} and no output, not even what the function had output through the context.
 *
 * <p>Each method returns a new step and leaves this one as it is.
 *
 * @param <InputT> the type of an input element
 * @param <OutputT> the type of an output element
 */
public final class MapProcessContextFn<
        InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends LifecycleFn<InputT, OutputT> {
  private static final long serialVersionUID = 1L;

  private final @Nullable SerializableFunction<DoFn<InputT, OutputT>.ProcessContext, OutputT>
      function;

  private MapProcessContextFn(
      @Nullable TypeDescriptor<InputT> inputType,
      @Nullable TypeDescriptor<OutputT> outputType,
      @Nullable SerializableFunction<DoFn<InputT, OutputT>.ProcessContext, OutputT> function,
      Map<Phase, SerializableAction> actions) {
    super(inputType, outputType, actions);
    this.function = function;
  }

  /** Starts a step that reads elements of a class; {@link #into} and {@link #via} follow. */
  public static <InputT extends @Nullable Object> MapProcessContextFn<InputT, ?> from(
      Class<InputT> inputType) {
    return new MapProcessContextFn<>(TypeDescriptor.of(inputType), null, null, Map.of());
  }

  /** Sets the output type, from which Beam infers the coder. */
  public <NewOutputT extends @Nullable Object> MapProcessContextFn<InputT, NewOutputT> into(
      TypeDescriptor<NewOutputT> outputType) {
    return new MapProcessContextFn<>(inputType, outputType, null, actions);
  }

  /** Sets the function. */
  public MapProcessContextFn<InputT, OutputT> via(
      SerializableFunction<DoFn<InputT, OutputT>.ProcessContext, OutputT> function) {
    return new MapProcessContextFn<>(inputType, outputType, function, actions);
  }

  /** Runs {@code action} once for each instance of the step, before its first bundle. */
  public MapProcessContextFn<InputT, OutputT> withSetupAction(SerializableAction action) {
    return with(Phase.SETUP, action);
  }

  /** Runs {@code action} before each bundle. */
  public MapProcessContextFn<InputT, OutputT> withStartBundleAction(SerializableAction action) {
    return with(Phase.START_BUNDLE, action);
  }

  /** Runs {@code action} after each bundle. */
  public MapProcessContextFn<InputT, OutputT> withFinishBundleAction(SerializableAction action) {
    return with(Phase.FINISH_BUNDLE, action);
  }

  /** Runs {@code action} when the runner discards an instance of the step. */
  public MapProcessContextFn<InputT, OutputT> withTeardownAction(SerializableAction action) {
    return with(Phase.TEARDOWN, action);
  }

  /** Called by Beam for each element. */
  @ProcessElement
  public void processElement(ProcessContext context) {
    process(context);
  }

  @Override
  Runnable attempt(ProcessContext context) {
    DeferringContext<InputT, OutputT> deferring = new DeferringContext<>(this, context);
    return deferring.releaseBefore(emitOne(context, given(function).apply(deferring)));
  }

  @Override
  void checkComplete() {
    given(function);
  }

  private MapProcessContextFn<InputT, OutputT> with(Phase phase, SerializableAction action) {
    return new MapProcessContextFn<>(inputType, outputType, function, actionsWith(phase, action));
  }
}
