package dev.weir.harness.internal.value;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Help for a reader who has misspelt a name. */
public final class Names {
  private static final int MAX_LISTED = 40;
  private static final int MAX_COMPARED = 200;

  private Names() {}

  /** A sentence with a leading space that suggests the nearest name, or nothing if none is near. */
  public static String didYouMean(String given, Collection<String> known) {
    return nearest(given, known)
        .map(name -> " Did you mean " + ValueText.quoted(name) + "?")
        .orElse("");
  }

  public static Optional<String> nearest(String given, Collection<String> known) {
    String wanted = fold(given);
    int allowed = Math.max(wanted.length() > 3 ? 2 : 1, wanted.length() / 3);
    return known.stream()
        .filter(name -> distance(wanted, fold(name)) <= allowed || overlaps(wanted, fold(name)))
        .min(Comparator.comparingInt(name -> distance(wanted, fold(name))));
  }

  /** The names in quotes, or "none". */
  public static String list(Collection<String> names) {
    if (names.isEmpty()) {
      return "none";
    }
    int more = names.size() - MAX_LISTED;
    return names.stream().limit(MAX_LISTED).map(ValueText::quoted).collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }

  private static String fold(String name) {
    return name.substring(0, Math.min(name.length(), MAX_COMPARED)).toLowerCase(Locale.ROOT);
  }

  private static boolean overlaps(String left, String right) {
    return Math.min(left.length(), right.length()) >= 4
        && (left.contains(right) || right.contains(left));
  }

  /** Edit distance, where swapping two neighbours is one edit. */
  private static int distance(String left, String right) {
    int[][] cost = new int[left.length() + 1][right.length() + 1];
    for (int i = 0; i <= left.length(); i++) {
      for (int j = 0; j <= right.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (left.charAt(i - 1) == right.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && left.charAt(i - 1) == right.charAt(j - 2)
            && left.charAt(i - 2) == right.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[left.length()][right.length()];
  }
}
