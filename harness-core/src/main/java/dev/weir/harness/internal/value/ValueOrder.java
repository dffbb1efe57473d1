package dev.weir.harness.internal.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A total order on values that is the same in every run: for sets, messages and written files. */
public final class ValueOrder {
  private ValueOrder() {}

  /** Zero exactly for equal values, so structs go by their field names in alphabetical order. */
  public static int compare(Value left, Value right) {
    if (left.getClass() != right.getClass()) {
      return left.getClass().getName().compareTo(right.getClass().getName());
    } else if (left instanceof Value.Text text) {
      return text.value().compareTo(((Value.Text) right).value());
    } else if (left instanceof Numeric number) {
      return number.compare((Numeric) right);
    } else if (left instanceof Struct struct) {
      return compareStructs(struct, (Struct) right);
    } else if (left instanceof Value.Bool bool) {
      return Boolean.compare(bool.value(), ((Value.Bool) right).value());
    } else if (left instanceof Value.Bytes bytes) {
      return Arrays.compareUnsigned(bytes.value(), ((Value.Bytes) right).value());
    } else if (left instanceof Value.Time time) {
      return compareObjects(time.value(), ((Value.Time) right).value());
    } else if (left instanceof Value.Items list) {
      return compareLists(list.items(), ((Value.Items) right).items());
    } else if (left instanceof Value.Entries map) {
      return compareLists(flatten(map), flatten((Value.Entries) right));
    } else if (left instanceof Value.Opaque opaque) {
      return compareObjects(opaque.value(), ((Value.Opaque) right).value());
    }
    return 0;
  }

  private static int compareStructs(Struct left, Struct right) {
    if (left.layout() != right.layout()) {
      int names = Arrays.compare(sortedNames(left), sortedNames(right));
      if (names != 0) {
        return names;
      }
    }
    for (String name : left.layout().sortedNames()) {
      int result = compare(left.getOrNull(name), right.getOrNull(name));
      if (result != 0) {
        return result;
      }
    }
    return 0;
  }

  private static String[] sortedNames(Struct struct) {
    return struct.layout().sortedNames().toArray(String[]::new);
  }

  private static int compareLists(List<Value> left, List<Value> right) {
    for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
      int result = compare(left.get(i), right.get(i));
      if (result != 0) {
        return result;
      }
    }
    return Integer.compare(left.size(), right.size());
  }

  private static List<Value> flatten(Value.Entries map) {
    List<Value> flat = new ArrayList<>();
    for (Value key : map.sortedKeys()) {
      flat.add(key);
      flat.add(map.entries().getOrDefault(key, Value.NULL));
    }
    return flat;
  }

  @SuppressWarnings("unchecked") // Both are of one class.
  private static int compareObjects(Object left, Object right) {
    if (left.getClass() != right.getClass()) {
      return left.getClass().getName().compareTo(right.getClass().getName());
    }
    return left instanceof Comparable<?>
        ? ((Comparable<Object>) left).compareTo(right)
        : left.toString().compareTo(right.toString());
  }

  /** Rows in the order of their columns, first column first, as a reader would sort them. */
  public static int compareRows(Value left, Value right) {
    if (left instanceof Struct first
        && right instanceof Struct second
        && first.layout().names().equals(second.layout().names())) {
      for (int i = 0; i < first.size(); i++) {
        int result = compare(first.get(i), second.get(i));
        if (result != 0) {
          return result;
        }
      }
      return 0;
    } else if (left instanceof Struct first && right instanceof Struct second) {
      return Arrays.compare(
          first.layout().names().toArray(String[]::new),
          second.layout().names().toArray(String[]::new));
    }
    return compare(left, right);
  }
}
