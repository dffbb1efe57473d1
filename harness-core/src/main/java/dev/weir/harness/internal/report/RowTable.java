package dev.weir.harness.internal.report;

import dev.weir.harness.internal.compare.Diff;
import dev.weir.harness.internal.compare.DiffText;
import dev.weir.harness.internal.compare.FieldDifference;
import dev.weir.harness.internal.value.MetaColumns;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Rows and diffs as tables of a bounded size. */
final class RowTable {
  private static final int MAX_ROWS = 300;
  private static final int MAX_COLUMNS = 50;
  private static final int MAX_DIFFERENCES_IN_CELL = 10;

  /**
   * One line of a table.
   *
   * @param kind changed, missing or unexpected; else empty
   * @param where the row's line, window or batch; may be empty
   */
  record Line(String kind, String where, Value row, List<FieldDifference> differences) {
    Line(String kind, String where, Value row) {
      this(kind, where, row, List.of());
    }
  }

  private RowTable() {}

  /** A section that opens on a click, with the first of so many rows. */
  static void folded(Html html, String title, int size, boolean open, IntFunction<Line> line) {
    html.open("details", open ? new Object[] {"open", ""} : new Object[0]);
    html.element("summary", title + ": " + ValueText.count(size, "row"));
    write(html, IntStream.range(0, Math.min(size, MAX_ROWS)).mapToObj(line).toList(), size);
    html.close("details");
  }

  static void diff(Html html, Diff diff, DiffText.Labels labels) {
    List<Line> lines = new ArrayList<>();
    for (Diff.Change change : first(diff.changed())) {
      String where = labels.location().apply(change.expected());
      lines.add(
          new Line("changed", where, diff.actual().get(change.actual()), diff.differences(change)));
    }
    for (int row : first(diff.missing())) {
      lines.add(new Line("missing", labels.location().apply(row), diff.expected().get(row)));
    }
    for (int row : first(diff.unexpected())) {
      lines.add(new Line("unexpected", labels.actualGroup().apply(row), diff.actual().get(row)));
    }
    html.note(DiffText.summary(diff));
    write(html, lines, diff.changed().size() + diff.missing().size() + diff.unexpected().size());

    BitSet differing = new BitSet();
    diff.missing().forEach(differing::set);
    diff.changed().forEach(change -> differing.set(change.expected()));
    int[] same =
        IntStream.range(0, diff.expected().size())
            .filter(i -> !differing.get(i))
            .limit(MAX_ROWS)
            .toArray();
    if (same.length > 0) {
      folded(
          html,
          "Matching",
          diff.matching(),
          false,
          i -> new Line("", labels.location().apply(same[i]), diff.expected().get(same[i])));
    }
  }

  private static <T> List<T> first(List<T> all) {
    return all.subList(0, Math.min(all.size(), MAX_ROWS));
  }

  private static void write(Html html, List<Line> lines, int total) {
    if (lines.isEmpty()) {
      return;
    }
    Set<String> names = new LinkedHashSet<>();
    lines.forEach(line -> line.differences.forEach(field -> names.add(columnOf(field))));
    Set<String> all = new LinkedHashSet<>();
    lines.forEach(line -> all.addAll(columnsOf(line.row)));
    all.addAll(names);
    // In a very wide table, the columns that differ are the last to be left out.
    all.stream().takeWhile(name -> names.size() < MAX_COLUMNS).forEach(names::add);
    List<String> columns = all.stream().filter(names::contains).limit(MAX_COLUMNS).toList();
    boolean kinds = lines.stream().anyMatch(line -> !line.kind.isEmpty());
    boolean places = lines.stream().anyMatch(line -> !line.where.isEmpty());

    html.open("div", "class", "scroll").open("table").open("tr");
    IntStream.range(0, (kinds ? 1 : 0) + (places ? 1 : 0)).forEach(i -> html.element("th", ""));
    columns.forEach(name -> html.element("th", Html.cut(ValueText.visible(name), 80)));
    html.close("tr");
    for (Line line : lines) {
      html.open("tr", "class", line.kind);
      if (kinds) {
        html.element("td", line.kind);
      }
      if (places) {
        html.element("td", line.where, "class", "note");
      }
      columns.forEach(name -> writeCell(html, line, name));
      html.close("tr");
    }
    html.close("table").close("div");
    if (total > lines.size() || all.size() > columns.size()) {
      html.note(
          "Not shown: "
              + ValueText.count(total - lines.size(), "more row")
              + " and "
              + ValueText.count(all.size() - columns.size(), "more column")
              + ".");
    }
  }

  private static void writeCell(Html html, Line line, String column) {
    List<FieldDifference> differences =
        line.differences.stream()
            .filter(field -> columnOf(field).equals(column))
            .limit(MAX_DIFFERENCES_IN_CELL)
            .toList();
    if (differences.isEmpty()) {
      Value cell =
          line.row instanceof Struct struct
              ? struct.find(column)
              : column.equals(MetaColumns.VALUE) ? line.row : null;
      html.element("td", cell == null ? "" : ValueText.of(cell));
      return;
    }
    html.open("td", "class", "differs");
    for (FieldDifference field : differences) {
      html.text(field.path().equals(column) ? "" : field.path());
      html.element("del", field.expected()).element("ins", field.actual());
      html.element("div", field.note());
    }
    html.close("td");
  }

  private static String columnOf(FieldDifference field) {
    return field.column().isEmpty() ? MetaColumns.VALUE : field.column();
  }

  private static List<String> columnsOf(Value row) {
    return row instanceof Struct struct ? struct.layout().names() : List.of(MetaColumns.VALUE);
  }
}
