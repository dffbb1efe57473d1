package dev.weir.harness;

import dev.weir.DeadLetter;
import dev.weir.harness.internal.check.Selection;
import dev.weir.harness.internal.run.CapturedRow;
import dev.weir.harness.internal.run.Output;
import dev.weir.harness.internal.run.RunRecord;
import java.util.List;
import org.assertj.core.api.AssertProvider;

/**
 * The dead letters of an output. Pass it to AssertJ's {@code assertThat}. The test fails unless
 * each of them is in the scope of some check, or was returned by {@link #values}.
 *
 * @param <T> the type of a dead letter
 */
public final class CapturedFailures<T extends DeadLetter>
    implements AssertProvider<FailuresAssert<T>> {
  private final Selection<T> letters;

  CapturedFailures(RunRecord run, Output<T> output) {
    this.letters = Selection.all(run, output);
  }

  /** The dead letters, in an unmodifiable list. */
  public List<T> values() {
    return letters.rows().stream().map(CapturedRow::element).toList();
  }

  @Override
  public FailuresAssert<T> assertThat() {
    return new FailuresAssert<>(AssertState.of(letters));
  }

  @Override
  public String toString() {
    return letters.subject();
  }
}
