package dev.weir.harness.internal.check;

import dev.weir.harness.internal.value.Names;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Refuses a row for {@code doesNotContain} whose field names alone keep it from ever matching. */
final class UnwantedRows {
  private UnwantedRows() {}

  /** For rows that bring their own field names, as maps and an engine's rows do. */
  static void requireKnownFields(String subject, List<Value> unwanted, List<Value> actual) {
    List<List<String>> layouts = layoutsOf(actual);
    Set<String> known = new LinkedHashSet<>();
    layouts.forEach(known::addAll);
    if (layouts.isEmpty() || known.contains(Struct.TYPE_FIELD)) {
      return;
    }
    Set<String> always = new LinkedHashSet<>(known);
    layouts.forEach(names -> always.retainAll(Set.copyOf(names)));
    for (List<String> names : layoutsOf(unwanted)) {
      if (names.contains(Struct.TYPE_FIELD)) {
        continue;
      }
      for (String name : names) {
        if (!known.contains(name)) {
          throw new AssertionError(
              subject
                  + ": doesNotContain would check nothing, since no row has a field "
                  + ValueText.quoted(name)
                  + "."
                  + Names.didYouMean(name, known)
                  + "\n  Its fields are "
                  + Names.list(known));
        }
      }
      List<String> lacking = always.stream().filter(name -> !names.contains(name)).toList();
      if (!lacking.isEmpty()) {
        throw new AssertionError(
            subject
                + ": doesNotContain would check nothing, since it was given a row without "
                + Names.list(lacking)
                + ". Give the whole row, or call comparingOnlyFields first.");
      }
    }
  }

  private static List<List<String>> layoutsOf(List<Value> rows) {
    return rows.stream()
        .filter(Struct.class::isInstance)
        .map(row -> ((Struct) row).layout().names())
        .distinct()
        .toList();
  }
}
