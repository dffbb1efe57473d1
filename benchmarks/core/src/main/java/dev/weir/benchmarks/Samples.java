package dev.weir.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Times in milliseconds for one side of a benchmark. */
public final class Samples {
  private final List<Double> millis = new ArrayList<>();

  /** Work whose set-up is not timed: it returns the part that is. */
  public interface Work {
    Runnable prepare() throws Exception;
  }

  /** Times the sides in turn in this JVM, reversing their order each round. */
  public static List<Samples> alternate(int warmUps, int rounds, Work... sides) throws Exception {
    List<Samples> samples = new ArrayList<>();
    while (samples.size() < sides.length) {
      samples.add(new Samples());
    }
    for (int round = -warmUps; round < rounds; round++) {
      for (int side : turns(round, sides.length)) {
        Runnable timed = sides[side].prepare();
        System.gc();
        long start = System.nanoTime();
        timed.run();
        if (round >= 0) {
          samples.get(side).add((System.nanoTime() - start) / 1e6);
        }
      }
    }
    return samples;
  }

  static List<Integer> turns(int round, int sides) {
    List<Integer> order = new ArrayList<>();
    for (int side = 0; side < sides; side++) {
      order.add(round % 2 == 0 ? side : sides - 1 - side);
    }
    return order;
  }

  /** Prints both sides and how many times faster Weir's is. */
  public static void report(String work, Samples baseline, Samples weir) {
    System.out.printf(
        Locale.ROOT,
        "%s%n  baseline %s, Weir %s: %.2fx%n",
        work,
        baseline,
        weir,
        baseline.median() / weir.median());
  }

  public void add(double time) {
    millis.add(time);
  }

  public double median() {
    List<Double> sorted = millis.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,.1f ms [%,.1f to %,.1f]",
        median(),
        Collections.min(millis),
        Collections.max(millis));
  }
}
