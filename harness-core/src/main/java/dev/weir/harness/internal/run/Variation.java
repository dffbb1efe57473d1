package dev.weir.harness.internal.run;

import java.util.Set;
import java.util.SplittableRandom;

/**
 * The changes that one run is shaken by.
 *
 * <p>Round 1 reverses the rows and changes nothing else. Round 2 has all of the engine's changes
 * and keeps the order. Later rounds have every change. What a change does must follow from seed and
 * round alone, as it is replayed by itself and on fewer rows.
 *
 * @param round from 1; 0 for a run that is not shaken
 */
public record Variation(long seed, int round, Set<Change> changes) {
  public static final Variation NONE = new Variation(0, 0, Set.of());

  public boolean has(Change change) {
    return changes.contains(change);
  }

  /** A fresh generator that no other change, and no other salt, draws from. */
  public SplittableRandom random(Change change, String salt) {
    long mixed = new SplittableRandom(seed).nextLong() + round;
    mixed = new SplittableRandom(mixed).nextLong() + change.description().hashCode();
    return new SplittableRandom(new SplittableRandom(mixed).nextLong() + salt.hashCode());
  }

  public Variation only(Set<Change> some) {
    return new Variation(seed, round, some);
  }
}
