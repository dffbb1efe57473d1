package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.value.Value;
import java.util.List;

/**
 * How two multisets of rows differ. Rows are known by their positions in the two lists.
 *
 * @param expected the expected rows, cut down to the compared fields
 * @param actual the actual rows, likewise
 */
public record Diff(
    Comparison comparison,
    List<Value> expected,
    List<Value> actual,
    List<Change> changed,
    List<Integer> missing,
    List<Integer> unexpected) {

  /** An expected row and the actual row that was probably meant to be it. */
  public record Change(int expected, int actual) {}

  public boolean isEmpty() {
    return changed.isEmpty() && missing.isEmpty() && unexpected.isEmpty();
  }

  public int matching() {
    return expected.size() - changed.size() - missing.size();
  }

  public List<FieldDifference> differences(Change change) {
    return comparison.differences(expected.get(change.expected), actual.get(change.actual));
  }

  /** For a check that allows further rows. */
  public Diff withoutUnexpected() {
    return new Diff(comparison, expected, actual, changed, missing, List.of());
  }
}
