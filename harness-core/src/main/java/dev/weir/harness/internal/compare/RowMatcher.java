package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.compare.Tolerances.Measure;
import dev.weir.harness.internal.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Matches as many expected rows as possible, one to one, with actual rows that equal them. */
final class RowMatcher {
  static final int NONE = -1;

  private RowMatcher() {}

  /** For each expected row, the position of its actual row, or {@link #NONE}. */
  static int[] match(List<Value> expected, List<Value> actual, Tolerances tolerances) {
    int[] partners = new int[expected.size()];
    Arrays.fill(partners, NONE);
    if (tolerances.isExact()) {
      matchExactly(expected, actual, partners);
    } else {
      matchNearly(expected, actual, tolerances, partners);
    }
    return partners;
  }

  /** Equal rows form a chain through {@code next}, which costs less than a list for each. */
  private static void matchExactly(List<Value> expected, List<Value> actual, int[] partners) {
    Map<Value, int[]> heads = new HashMap<>(capacityFor(expected));
    int[] next = new int[expected.size()];
    for (int row = expected.size() - 1; row >= 0; row--) {
      int[] head = heads.computeIfAbsent(expected.get(row), value -> new int[] {NONE});
      next[row] = head[0];
      head[0] = row;
    }
    for (int row = 0; row < actual.size(); row++) {
      int[] head = heads.get(actual.get(row));
      if (head != null && head[0] != NONE) {
        partners[head[0]] = row;
        head[0] = next[head[0]];
      }
    }
  }

  private static void matchNearly(
      List<Value> expected, List<Value> actual, Tolerances tolerances, int[] partners) {
    Map<Value, NearMatcher> bySkeleton = new HashMap<>(capacityFor(expected));
    for (int row = 0; row < expected.size(); row++) {
      List<Measure> measures = new ArrayList<>(1);
      Value skeleton = tolerances.skeleton(expected.get(row), measures);
      bySkeleton.computeIfAbsent(skeleton, key -> new NearMatcher()).addExpected(row, measures);
    }
    for (int row = 0; row < actual.size(); row++) {
      List<Measure> measures = new ArrayList<>(1);
      NearMatcher group = bySkeleton.get(tolerances.skeleton(actual.get(row), measures));
      if (group != null) {
        group.addActual(row, measures);
      }
    }
    bySkeleton.values().forEach(group -> group.matchInto(partners));
  }

  private static int capacityFor(List<Value> rows) {
    return rows.size() + rows.size() / 3 + 1;
  }
}
