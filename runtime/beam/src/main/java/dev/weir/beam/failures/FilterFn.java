package dev.weir.beam.failures;

import java.util.Objects;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.jspecify.annotations.Nullable;

/**
 * A step that keeps the elements that match a predicate, and keeps its input's coder. An element
 * for which the predicate throws becomes a {@link Failure}.
 *
 * @param <InputT> the type of an element
 */
public final class FilterFn<InputT extends @Nullable Object> extends GuardedFn<InputT, InputT> {
  private static final long serialVersionUID = 1L;

  private final SerializableFunction<InputT, Boolean> predicate;

  private FilterFn(SerializableFunction<InputT, Boolean> predicate) {
    super(null, null);
    this.predicate = Objects.requireNonNull(predicate, "FilterFn.by needs a predicate");
  }

  /** Keeps the elements for which {@code predicate} is true. */
  public static <InputT extends @Nullable Object> FilterFn<InputT> by(
      SerializableFunction<InputT, Boolean> predicate) {
    return new FilterFn<>(predicate);
  }

  /** Called by Beam for each element. */
  @ProcessElement
  public void processElement(ProcessContext context) {
    process(context);
  }

  @Override
  Runnable attempt(ProcessContext context) {
    InputT element = context.element();
    return predicate.apply(element) ? emitOne(context, element) : () -> {};
  }
}
