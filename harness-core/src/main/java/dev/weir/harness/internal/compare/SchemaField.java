package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.value.Names;
import dev.weir.harness.internal.value.ValueText;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A column of an engine's schema, or a part of one: a struct's field, an array's element, a map's
 * key or value.
 *
 * @param type the type without its parts: "decimal(10,2)", "struct", "array"
 * @param metadata the column's metadata as canonical text; empty if it has none
 */
public record SchemaField(
    String name, String type, boolean nullable, String metadata, List<SchemaField> parts) {

  /**
   * How two schemas differ, a line each. Columns go by name. Nullability, metadata and the order of
   * columns count only if {@code strict}.
   */
  public static List<String> differences(
      List<SchemaField> expected, List<SchemaField> actual, boolean strict) {
    List<String> lines = new ArrayList<>();
    compare("", expected, actual, strict, lines);
    return lines;
  }

  private static void compare(
      String prefix,
      List<SchemaField> expected,
      List<SchemaField> actual,
      boolean strict,
      List<String> lines) {
    // A join can leave two columns with one name, so each is taken once.
    List<SchemaField> untaken = new ArrayList<>(actual);
    List<SchemaField> missing = new ArrayList<>();
    for (SchemaField wanted : expected) {
      int position = names(untaken).indexOf(wanted.name);
      if (position < 0) {
        missing.add(wanted);
      } else {
        wanted.compareWith(untaken.remove(position), prefix, strict, lines);
      }
    }
    for (SchemaField field : missing) {
      lines.add(
          "missing    "
              + field.describe(prefix)
              + Names.didYouMean(field.name, names(untaken)).replace(" Did", "   Did"));
    }
    untaken.forEach(field -> lines.add("unexpected " + field.describe(prefix)));
    if (strict && missing.isEmpty() && untaken.isEmpty()) {
      addChange(prefix + "(order of columns)", names(expected), names(actual), lines);
    }
  }

  private void compareWith(SchemaField actual, String prefix, boolean strict, List<String> lines) {
    String path = prefix + ValueText.visible(name);
    addChange(path, type, actual.type, lines);
    if (strict) {
      addChange(path, nullability(), actual.nullability(), lines);
      addChange(path, describeMetadata(), actual.describeMetadata(), lines);
    }
    if (type.equals(actual.type)) {
      compare(path + ".", parts, actual.parts, strict, lines);
    }
  }

  private static void addChange(String path, Object expected, Object actual, List<String> lines) {
    if (!Objects.equals(expected, actual)) {
      lines.add("changed    " + path + "   expected " + expected + "   but was " + actual);
    }
  }

  private static List<String> names(List<SchemaField> fields) {
    return fields.stream().map(SchemaField::name).toList();
  }

  private String describe(String prefix) {
    return prefix + ValueText.visible(name) + " " + type;
  }

  private String nullability() {
    return nullable ? "nullable" : "not null";
  }

  private String describeMetadata() {
    return metadata.isEmpty() ? "no metadata" : "metadata " + metadata;
  }
}
