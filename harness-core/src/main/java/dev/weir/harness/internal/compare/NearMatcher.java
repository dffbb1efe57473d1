package dev.weir.harness.internal.compare;

import static dev.weir.harness.internal.compare.RowMatcher.NONE;

import dev.weir.harness.internal.compare.Tolerances.Measure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * A maximum matching among rows that differ only in their measures.
 *
 * <p>Sorted on one measure, each expected row's candidates are a range of the actual rows. With one
 * measure, taking the first free candidate is optimal. With more, augmenting paths finish the job.
 */
final class NearMatcher {
  private static final int AXES_TRIED = 8;

  private record Point(int row, List<Measure> measures) {}

  private final List<Point> expected = new ArrayList<>(1);
  private final List<Point> actual = new ArrayList<>(1);

  void addExpected(int row, List<Measure> measures) {
    expected.add(new Point(row, measures));
  }

  void addActual(int row, List<Measure> measures) {
    actual.add(new Point(row, measures));
  }

  void matchInto(int[] partners) {
    int axes = expected.get(0).measures.size();
    if (axes == 0 || actual.isEmpty() || expected.size() + actual.size() == 2) {
      for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
        partners[expected.get(i).row] = areNear(i, i) ? actual.get(i).row : NONE;
      }
      return;
    }
    Search search = new Search(mostTellingAxis(axes));
    search.takeFirstFree();
    boolean improved = axes > 1;
    while (improved) {
      improved = search.augment();
    }
    for (int i = 0; i < expected.size(); i++) {
      partners[expected.get(i).row] =
          search.mate[i] == NONE ? NONE : actual.get(search.mate[i]).row;
    }
  }

  private int mostTellingAxis(int axes) {
    int best = 0;
    long fewest = Long.MAX_VALUE;
    for (int axis = 0; axes > 1 && axis < Math.min(axes, AXES_TRIED); axis++) {
      long candidates = new Search(axis).candidates();
      if (candidates < fewest) {
        fewest = candidates;
        best = axis;
      }
    }
    return best;
  }

  private boolean areNear(int left, int right) {
    return Tolerances.areNear(expected.get(left).measures, actual.get(right).measures);
  }

  /** Sorts both sides on an axis; positions below are positions in that order. */
  private final class Search {
    final int[] from = new int[expected.size()];
    final int[] to = new int[expected.size()];
    final int[] mate = new int[expected.size()];
    final int[] owner = new int[actual.size()];

    Search(int axis) {
      Comparator<Point> order = Comparator.comparing(point -> point.measures.get(axis).amount());
      expected.sort(order);
      actual.sort(order);
      Arrays.fill(mate, NONE);
      Arrays.fill(owner, NONE);
      int low = 0;
      int high = 0;
      for (int i = 0; i < from.length; i++) {
        Measure wanted = expected.get(i).measures.get(axis);
        while (low < owner.length && side(wanted, actual.get(low).measures.get(axis)) < 0) {
          low++;
        }
        while (high < owner.length && side(wanted, actual.get(high).measures.get(axis)) <= 0) {
          high++;
        }
        from[i] = low;
        to[i] = high;
      }
    }

    long candidates() {
      return IntStream.range(0, from.length).mapToLong(i -> to[i] - from[i]).sum();
    }

    void takeFirstFree() {
      Remaining free = new Remaining(owner.length);
      for (int i = 0; i < mate.length; i++) {
        for (int j = free.from(from[i]); j < to[i] && mate[i] == NONE; j = free.from(j + 1)) {
          if (areNear(i, j)) {
            mate[i] = j;
            owner[j] = i;
            free.remove(j);
          }
        }
      }
    }

    /** One pass of searches that share what they have visited; true if any row gained a mate. */
    boolean augment() {
      Remaining unvisited = new Remaining(owner.length);
      int[] reachedFrom = new int[owner.length];
      boolean improved = false;
      for (int start = 0; start < mate.length; start++) {
        int end = mate[start] == NONE ? findFree(start, unvisited, reachedFrom) : NONE;
        improved |= end != NONE;
        while (end != NONE) {
          int taker = reachedFrom[end];
          int released = mate[taker];
          mate[taker] = end;
          owner[end] = taker;
          end = released;
        }
      }
      return improved;
    }

    private int findFree(int start, Remaining unvisited, int[] reachedFrom) {
      Queue<Integer> queue = new ArrayDeque<>(List.of(start));
      while (!queue.isEmpty()) {
        int i = queue.remove();
        for (int j = unvisited.from(from[i]); j < to[i]; j = unvisited.from(j + 1)) {
          if (areNear(i, j)) {
            unvisited.remove(j);
            reachedFrom[j] = i;
            if (owner[j] == NONE) {
              return j;
            }
            queue.add(owner[j]);
          }
        }
      }
      return NONE;
    }

    /** Whether the other is below, within or above the wanted measure's tolerance. */
    private static int side(Measure wanted, Measure other) {
      return wanted.isNear(other) ? 0 : other.amount().compareTo(wanted.amount());
    }
  }

  /** Positions that can be struck out and then skipped in nearly constant time. */
  private static final class Remaining {
    private final int[] next;

    Remaining(int size) {
      next = IntStream.rangeClosed(0, size).toArray();
    }

    int from(int position) {
      int at = position;
      while (next[at] != at) {
        next[at] = next[next[at]];
        at = next[at];
      }
      return at;
    }

    void remove(int position) {
      next[position] = position + 1;
    }
  }
}
