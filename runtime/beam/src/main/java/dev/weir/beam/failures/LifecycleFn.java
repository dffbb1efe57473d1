package dev.weir.beam.failures;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/** A guarded step that also runs the user's actions at the four points of a {@code DoFn}'s life. */
abstract class LifecycleFn<InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends GuardedFn<InputT, OutputT> {
  private static final long serialVersionUID = 1L;

  enum Phase {
    SETUP,
    START_BUNDLE,
    FINISH_BUNDLE,
    TEARDOWN
  }

  final Map<Phase, SerializableAction> actions;

  LifecycleFn(
      @Nullable TypeDescriptor<InputT> inputType,
      @Nullable TypeDescriptor<OutputT> outputType,
      Map<Phase, SerializableAction> actions) {
    super(inputType, outputType);
    this.actions = actions;
  }

  /** Called by Beam; runs the set-up action. */
  @Setup
  public void setup() {
    run(Phase.SETUP);
  }

  /** Called by Beam; runs the start-bundle action. */
  @StartBundle
  public void startBundle() {
    run(Phase.START_BUNDLE);
  }

  /** Called by Beam; runs the finish-bundle action. */
  @FinishBundle
  public void finishBundle() {
    run(Phase.FINISH_BUNDLE);
  }

  /** Called by Beam; runs the teardown action. */
  @Teardown
  public void teardown() {
    run(Phase.TEARDOWN);
  }

  final Map<Phase, SerializableAction> actionsWith(Phase phase, SerializableAction action) {
    Map<Phase, SerializableAction> all = new EnumMap<>(Phase.class);
    all.putAll(actions);
    all.put(phase, Objects.requireNonNull(action, "A lifecycle action cannot be null"));
    return all;
  }

  private void run(Phase phase) {
    SerializableAction action = actions.get(phase);
    if (action != null) {
      action.execute();
    }
  }
}
