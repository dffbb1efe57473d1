package dev.weir.harness.internal.run;

import dev.weir.harness.internal.adapt.Adapter;
import dev.weir.harness.internal.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * One row that a job wrote.
 *
 * @param <T> its type; the element may be null
 */
public final class CapturedRow<T> {
  private final T element;
  private final Adapter adapter;
  private final RowContext context;
  private @Nullable Value value;
  private volatile boolean checked;

  CapturedRow(T element, Adapter adapter, RowContext context) {
    this.element = element;
    this.adapter = adapter;
    this.context = context;
  }

  /** An element as a neutral value, with a clear error if it contains itself. */
  public static Value valueOf(@Nullable Object element, Adapter adapter) {
    try {
      return adapter.toValueOrNull(element);
    } catch (StackOverflowError cyclic) {
      throw new IllegalArgumentException(
          "A row of "
              + adapter.shape().typeName()
              + " refers back to itself, so it cannot be compared by content. Make the reference"
              + " transient, or check values() yourself.");
    }
  }

  public T element() {
    return element;
  }

  public RowContext context() {
    return context;
  }

  public Value value() {
    if (value == null) {
      value = valueOf(element, adapter);
    }
    return value;
  }

  /** Whether a check has looked at it. */
  public boolean isChecked() {
    return checked;
  }

  public void markChecked() {
    checked = true;
  }
}
