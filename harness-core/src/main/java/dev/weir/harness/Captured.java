package dev.weir.harness;

import dev.weir.harness.internal.check.Selection;
import dev.weir.harness.internal.run.CapturedRow;
import dev.weir.harness.internal.run.Output;
import dev.weir.harness.internal.run.RunRecord;
import java.util.List;
import org.assertj.core.api.AssertProvider;

/**
 * The rows of an output. Pass it to AssertJ's {@code assertThat}. Only Weir extends this class.
 *
 * @param <T> the type of a row
 */
public class Captured<T> implements AssertProvider<OutputAssert<T>> {
  private final Selection<T> rows;

  /** For Weir's own modules. */
  protected Captured(RunRecord run, Output<T> output) {
    this.rows = Selection.all(run, output);
  }

  /**
   * The rows, in an unmodifiable list. On Beam their order means nothing. Of a Spark stream, they
   * are the end state.
   */
  public final List<T> values() {
    return rows.rows().stream().map(CapturedRow::element).toList();
  }

  @Override
  public final OutputAssert<T> assertThat() {
    return new OutputAssert<>(AssertState.of(rows));
  }

  @Override
  public final String toString() {
    return rows.subject();
  }
}
