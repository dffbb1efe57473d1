package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.value.Numeric;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueOrder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The tolerances that apply at one place in a row and below it. They split a value into a skeleton,
 * which must be equal, and measures, which must be near.
 *
 * @param inherited the tolerances of the fields above, innermost first
 */
record Tolerances(
    @Nullable PathTree<List<Tolerance>> node, List<Tolerance> inherited, boolean forgiveRounding) {

  /** A value that has a tolerance. Equal skeletons have their measures in the same order. */
  record Measure(BigDecimal amount, Tolerance tolerance) {
    boolean isNear(Measure other) {
      return tolerance.allows(amount, other.amount);
    }
  }

  /** Stands in the skeleton for a measure, so that a date is never near an instant. */
  private record Slot(Tolerance tolerance, Class<?> axis) {}

  private record Split(Value whole, Value skeleton, List<Measure> measures) {}

  static Tolerances of(Map<List<String>, List<Tolerance>> byPath, boolean forgiveRounding) {
    PathTree<List<Tolerance>> root = new PathTree<>();
    byPath.forEach(root::put);
    return new Tolerances(null, List.of(), forgiveRounding).at(root.isEmpty() ? null : root);
  }

  boolean isExact() {
    return node == null && inherited.isEmpty() && !forgiveRounding;
  }

  Tolerances below(String field) {
    return node == null ? this : at(node.child(field));
  }

  boolean areNear(Value expected, Value actual) {
    if (isExact()) {
      return expected.equals(actual);
    }
    Split left = split(expected);
    Split right = split(actual);
    return left.skeleton.equals(right.skeleton) && areNear(left.measures, right.measures);
  }

  static boolean areNear(List<Measure> left, List<Measure> right) {
    for (int i = 0; i < left.size(); i++) {
      if (!left.get(i).isNear(right.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** The value's skeleton; its measures are added to the list. */
  Value skeleton(Value value, List<Measure> measures) {
    if (isExact()) {
      return value;
    } else if (value instanceof Struct struct) {
      Value[] values = new Value[struct.size()];
      for (String name : struct.layout().sortedNames()) {
        int position = struct.layout().indexOf(name);
        values[position] = below(name).skeleton(struct.get(position), measures);
      }
      return new Struct(struct.layout(), values);
    } else if (value instanceof Value.Items list) {
      return skeletonOf(list, measures);
    } else if (value instanceof Value.Entries map) {
      Map<Value, Value> entries = new HashMap<>();
      for (Value key : map.sortedKeys()) {
        Value item = map.entries().getOrDefault(key, Value.NULL);
        entries.put(key, below(PathTree.nameOf(key)).skeleton(item, measures));
      }
      return new Value.Entries(entries);
    }
    Measure measure = measure(value);
    if (measure == null) {
      return value;
    }
    measures.add(measure);
    Class<?> axis = value instanceof Value.Time time ? time.value().getClass() : Number.class;
    return new Value.Opaque(new Slot(measure.tolerance, axis));
  }

  /** A scalar's measure, if a tolerance applies to it. */
  @Nullable Measure measure(Value value) {
    for (Tolerance tolerance : inherited) {
      BigDecimal amount = tolerance.measure(value);
      if (amount != null) {
        return new Measure(amount, tolerance);
      }
    }
    if (forgiveRounding && value instanceof Numeric n && n.isFloating() && n.isFinite()) {
      boolean single = n.value() instanceof Float;
      return new Measure(
          n.asPrinted(), single ? Tolerance.FLOAT_ROUNDING : Tolerance.DOUBLE_ROUNDING);
    }
    return null;
  }

  private Value skeletonOf(Value.Items list, List<Measure> measures) {
    List<Split> parts = new ArrayList<>();
    list.items().forEach(item -> parts.add(split(item)));
    if (!list.ordered()) {
      // A set's order must not hang on values that are allowed to differ.
      parts.sort(
          Comparator.comparing(Split::skeleton, ValueOrder::compare)
              .thenComparing(Split::whole, ValueOrder::compare));
    }
    parts.forEach(part -> measures.addAll(part.measures));
    return new Value.Items(parts.stream().map(Split::skeleton).toList(), true);
  }

  private Split split(Value value) {
    List<Measure> measures = new ArrayList<>();
    return new Split(value, skeleton(value, measures), measures);
  }

  private Tolerances at(@Nullable PathTree<List<Tolerance>> next) {
    List<Tolerance> own = next == null ? null : next.mark();
    if (own == null) {
      return new Tolerances(next, inherited, forgiveRounding);
    }
    List<Tolerance> all = new ArrayList<>(own);
    all.addAll(inherited);
    return new Tolerances(next, all, forgiveRounding);
  }
}
