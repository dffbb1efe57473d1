package dev.weir.harness.internal.check;

import dev.weir.harness.internal.adapt.DeadLetterAdapter;
import dev.weir.harness.internal.compare.Projection;
import dev.weir.harness.internal.run.Output;
import java.util.List;

/** Takes the stack trace's column, which is always null, out of dead letters. */
public final class DeadLetterColumns {
  private DeadLetterColumns() {}

  /** For an output of other rows, a projection that leaves them whole. */
  public static Projection shownOf(Output<?> output) {
    return Projection.dropping(
        output.holdsDeadLetters() ? List.of(List.of(DeadLetterAdapter.STACK_TRACE)) : List.of());
  }
}
