package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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

  /** For each actual row, the expected row that it matches, or -1. */
  public int[] origins() {
    int[] origins = new int[actual.size()];
    Arrays.fill(origins, RowMatcher.NONE);
    int[] partners = comparison.partners(expected, actual);
    for (int row = 0; row < partners.length; row++) {
      if (partners[row] != RowMatcher.NONE) {
        origins[partners[row]] = row;
      }
    }
    return origins;
  }

  /** The first position where two sides of one size differ, or -1. */
  public int firstOutOfOrder() {
    return IntStream.range(0, expected.size())
        .filter(i -> !comparison.areNear(expected.get(i), actual.get(i)))
        .findFirst()
        .orElse(-1);
  }

  /** For a check that allows further rows. */
  public Diff withoutUnexpected() {
    return new Diff(comparison, expected, actual, changed, missing, List.of());
  }
}
