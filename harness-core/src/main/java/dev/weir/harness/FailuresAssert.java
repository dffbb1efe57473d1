package dev.weir.harness;

import dev.weir.DeadLetter;
import dev.weir.harness.internal.check.Scopes;
import org.assertj.core.annotation.CheckReturnValue;

/**
 * Assertions on dead letters: {@code assertThat(run.failures(id))}. Stack traces are never
 * compared. A fixture has the columns {@code step}, {@code input}, {@code errorType} and {@code
 * errorMessage}, or the fields of the dead letter's own type, or both.
 *
 * @param <T> the type of a dead letter
 */
public final class FailuresAssert<T extends DeadLetter> extends RowsAssert<FailuresAssert<T>, T> {
  FailuresAssert(AssertState<T> state) {
    super(state, FailuresAssert.class);
  }

  /** Narrows to one step's dead letters. Fails if the job has no step of that name. */
  @CheckReturnValue
  public FailuresAssert<T> fromStep(String step) {
    return narrow(letters -> Scopes.fromStep(letters, step));
  }

  /** Narrows to those whose error, or any of its causes, is of the class or a subclass. */
  @CheckReturnValue
  public FailuresAssert<T> causedBy(Class<? extends Throwable> type) {
    return narrow(letters -> Scopes.causedBy(letters, type));
  }

  /** Narrows to those whose {@link DeadLetter#input} is exactly this text. */
  @CheckReturnValue
  public FailuresAssert<T> withInput(String input) {
    return narrow(letters -> Scopes.withInput(letters, input));
  }

  /** Narrows to those whose {@link DeadLetter#errorMessage} contains this text. */
  @CheckReturnValue
  public FailuresAssert<T> withMessageContaining(String text) {
    return narrow(letters -> Scopes.withMessage(letters, text));
  }

  @Override
  FailuresAssert<T> create(AssertState<T> state) {
    return new FailuresAssert<>(state);
  }
}
