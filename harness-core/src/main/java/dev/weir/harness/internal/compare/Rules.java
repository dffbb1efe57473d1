package dev.weir.harness.internal.compare;

import java.util.ArrayList;
import java.util.List;

/**
 * The options of one comparison, with field paths as the test wrote them.
 *
 * @param forgiveRounding whether every float and double may differ by rounding noise
 */
public record Rules(List<Rule> all, boolean forgiveRounding) {
  public static final Rules NONE = new Rules(List.of(), false);

  /** What can be asked of a field, by the name of the method that asks it. */
  public enum Option {
    IGNORE("ignoringFields"),
    ONLY("comparingOnlyFields"),
    KEY("keyedBy"),
    UNORDERED("ignoringOrderOf"),
    TOLERANCE("withTolerance");

    final String method;

    Option(String method) {
      this.method = method;
    }
  }

  /** One option for one field. */
  public record Rule(Option option, String path, Tolerance tolerance) {
    @Override
    public String toString() {
      return option.method + "(\"" + path + "\")";
    }
  }

  public Rules with(Option option, String... paths) {
    if (paths.length == 0) {
      throw new IllegalArgumentException(option.method + "() needs at least one field name.");
    }
    Rules rules = this;
    for (String path : paths) {
      rules = rules.plus(new Rule(option, path, Tolerance.NONE));
    }
    return rules;
  }

  public Rules withTolerance(String path, Tolerance tolerance) {
    return plus(new Rule(Option.TOLERANCE, path, tolerance));
  }

  public Rules forgivingRounding() {
    return new Rules(all, true);
  }

  private Rules plus(Rule rule) {
    List<Rule> more = new ArrayList<>(all);
    more.add(rule);
    return new Rules(List.copyOf(more), forgiveRounding);
  }
}
