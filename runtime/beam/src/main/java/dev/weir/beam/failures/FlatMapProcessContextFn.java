package dev.weir.beam.failures;

import java.util.Map;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A step that turns each element into any number of outputs, with a function that sees side inputs,
 * the timestamp, the pane and the options. An element for which the function throws gives one
 * {@link Failure} and no output, not even what the function had output through the context.
 *
 * <p>Each method returns a new step and leaves this one as it is.
 *
 * @param <InputT> the type of an input element
 * @param <OutputT> the type of an output element
 */
public final class FlatMapProcessContextFn<
        InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends LifecycleFn<InputT, OutputT> {
  private static final long serialVersionUID = 1L;

  private final @Nullable
      SerializableFunction<DoFn<InputT, OutputT>.ProcessContext, Iterable<OutputT>>
      function;

  private FlatMapProcessContextFn(
      @Nullable TypeDescriptor<InputT> inputType,
      @Nullable TypeDescriptor<OutputT> outputType,
      @Nullable SerializableFunction<DoFn<InputT, OutputT>.ProcessContext, Iterable<OutputT>>
          function,
      Map<Phase, SerializableAction> actions) {
    super(inputType, outputType, actions);
    this.function = function;
  }

  /** Starts a step that reads elements of a class; {@link #into} and {@link #via} follow. */
  public static <InputT extends @Nullable Object> FlatMapProcessContextFn<InputT, ?> from(
      Class<InputT> inputType) {
    return new FlatMapProcessContextFn<>(TypeDescriptor.of(inputType), null, null, Map.of());
  }

  /** Sets the output type, from which Beam infers the coder. */
  public <NewOutputT extends @Nullable Object> FlatMapProcessContextFn<InputT, NewOutputT> into(
      TypeDescriptor<NewOutputT> outputType) {
    return new FlatMapProcessContextFn<>(inputType, outputType, null, actions);
  }

  /** Sets the function. */
  public FlatMapProcessContextFn<InputT, OutputT> via(
      SerializableFunction<DoFn<InputT, OutputT>.ProcessContext, Iterable<OutputT>> function) {
    return new FlatMapProcessContextFn<>(inputType, outputType, function, actions);
  }

  /** Runs {@code action} once for each instance of the step, before its first bundle. */
  public FlatMapProcessContextFn<InputT, OutputT> withSetupAction(SerializableAction action) {
    return with(Phase.SETUP, action);
  }

  /** Runs {@code action} before each bundle. */
  public FlatMapProcessContextFn<InputT, OutputT> withStartBundleAction(SerializableAction action) {
    return with(Phase.START_BUNDLE, action);
  }

  /** Runs {@code action} after each bundle. */
  public FlatMapProcessContextFn<InputT, OutputT> withFinishBundleAction(
      SerializableAction action) {
    return with(Phase.FINISH_BUNDLE, action);
  }

  /** Runs {@code action} when the runner discards an instance of the step. */
  public FlatMapProcessContextFn<InputT, OutputT> withTeardownAction(SerializableAction action) {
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
    return deferring.releaseBefore(emitAll(context, given(function).apply(deferring)));
  }

  @Override
  void checkComplete() {
    given(function);
  }

  private FlatMapProcessContextFn<InputT, OutputT> with(Phase phase, SerializableAction action) {
    return new FlatMapProcessContextFn<>(
        inputType, outputType, function, actionsWith(phase, action));
  }
}
