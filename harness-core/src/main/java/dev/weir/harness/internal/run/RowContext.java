package dev.weir.harness.internal.run;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the engine knew about a row when it was written.
 *
 * @param window null for the global window, or none
 * @param batch the micro-batch, from 1; 0 if the engine has none
 * @param superseded whether a later micro-batch replaced the row, so that the end state lacks it
 */
public record RowContext(
    @Nullable Instant timestamp,
    @Nullable Window window,
    @Nullable Firing pane,
    int batch,
    boolean superseded) {
  public static final RowContext NONE = new RowContext(null, null, null, 0, false);

  /** From its start, up to but not including its end. */
  public record Window(Instant start, Instant end) {
    @Override
    public String toString() {
      return "[" + start + ", " + end + ")";
    }
  }

  /**
   * The trigger firing that gave the row.
   *
   * @param timing EARLY, ON_TIME, LATE or UNKNOWN
   * @param last whether the window fires no more
   */
  public record Firing(String timing, boolean last) {}
}
