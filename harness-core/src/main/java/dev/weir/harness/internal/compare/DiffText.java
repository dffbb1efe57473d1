package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueOrder;
import dev.weir.harness.internal.value.ValueText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A diff as the body of a failure message, whose length does not grow with the data. */
public final class DiffText {
  private static final int MAX_ROWS_PER_KIND = 10;
  private static final int MAX_FIELDS_PER_ROW = 8;
  private static final int MAX_ROWS_FOR_IDE = 1000;

  /**
   * What is known about rows besides their values. Each gives the empty text if it knows nothing.
   *
   * @param location where an expected row is written
   * @param expectedGroup the heading that an expected row goes under, such as its window
   * @param actualGroup the same for an actual row
   * @param belowHeading a row without the columns that its heading shows
   */
  public record Labels(
      IntFunction<String> location,
      IntFunction<String> expectedGroup,
      IntFunction<String> actualGroup,
      UnaryOperator<Value> belowHeading) {
    public static final Labels NONE = new Labels(row -> "", row -> "", row -> "", row -> row);
  }

  /** Equal rows under one heading, shown once. */
  private record Listed(String group, Value row) {}

  private final Diff diff;
  private final Labels labels;
  private final Map<String, List<String>> linesByGroup = new TreeMap<>();
  private final List<String> omissions = new ArrayList<>();

  private DiffText(Diff diff, Labels labels) {
    this.diff = diff;
    this.labels = labels;
  }

  /** The counts, a blank line, and the rows that differ. */
  public static String of(Diff diff, Labels labels) {
    return new DiffText(diff, labels).render();
  }

  public static String summary(Diff diff) {
    int matching = diff.matching();
    return Stream.of(
                Map.entry("changed", diff.changed().size()),
                Map.entry("missing", diff.missing().size()),
                Map.entry("unexpected", diff.unexpected().size()))
            .filter(kind -> kind.getValue() > 0)
            .map(kind -> ValueText.count(kind.getValue()) + " " + kind.getKey())
            .collect(Collectors.joining(", "))
        + "; "
        + ValueText.count(matching, "row")
        + (matching == 1 ? " matches" : " match");
  }

  /** The expected side for an IDE's diff view: all rows if they are few, else those that differ. */
  public static String expectedSide(Diff diff) {
    return side(
        diff, diff.expected(), diff.changed().stream().map(Diff.Change::expected), diff.missing());
  }

  public static String actualSide(Diff diff) {
    return side(
        diff, diff.actual(), diff.changed().stream().map(Diff.Change::actual), diff.unexpected());
  }

  private static String side(
      Diff diff, List<Value> rows, Stream<Integer> changed, List<Integer> lone) {
    boolean few = Math.max(diff.expected().size(), diff.actual().size()) <= MAX_ROWS_FOR_IDE;
    return (few ? rows.stream() : Stream.concat(changed, lone.stream()).map(rows::get))
        .limit(MAX_ROWS_FOR_IDE)
        .sorted(ValueOrder::compareRows)
        .map(ValueText::row)
        .collect(Collectors.joining("\n"));
  }

  private String render() {
    diff.changed().stream().limit(MAX_ROWS_PER_KIND).forEach(this::addChange);
    noteOmitted(diff.changed().size() - MAX_ROWS_PER_KIND, "changed");
    addLone("missing", diff.missing(), diff.expected(), labels.expectedGroup, labels.location);
    addLone("unexpected", diff.unexpected(), diff.actual(), labels.actualGroup, row -> "");

    List<String> lines = new ArrayList<>(List.of("  " + summary(diff)));
    linesByGroup.forEach(
        (group, entries) -> {
          lines.add(group.isEmpty() ? "" : "\n" + group);
          lines.addAll(entries);
        });
    if (!omissions.isEmpty()) {
      lines.add("... and " + String.join(", ", omissions));
    }
    lookAlikeNote().forEach(lines::add);
    return String.join("\n", lines);
  }

  private void addChange(Diff.Change change) {
    List<FieldDifference> fields = diff.differences(change);
    String group = labels.actualGroup.apply(change.actual());
    String name = nameOf(labels.belowHeading.apply(diff.expected().get(change.expected())), fields);
    add(group, "changed", name, List.of(labels.location.apply(change.expected())));

    List<FieldDifference> shown = fields.subList(0, Math.min(fields.size(), MAX_FIELDS_PER_ROW));
    int width = shown.stream().mapToInt(field -> field.path().length()).max().orElse(1);
    for (FieldDifference field : shown) {
      String path = field.path() + " ".repeat(width - field.path().length());
      String text =
          "  " + path + "   expected " + field.expected() + "   but was " + field.actual();
      add(group, "", text, List.of(field.note()));
    }
    if (fields.size() > shown.size()) {
      add(
          group,
          "",
          "  ... and " + ValueText.count(fields.size() - shown.size(), "more field"),
          List.of());
    }
  }

  /** A changed row goes by its key, or else by the fields that did not change. */
  private String nameOf(Value row, List<FieldDifference> differences) {
    Set<List<String>> changed =
        differences.stream().map(field -> List.of(field.column())).collect(Collectors.toSet());
    Comparison comparison = diff.comparison();
    Value name =
        (comparison.isKeyed() ? comparison.keyProjection() : Projection.dropping(changed))
            .apply(row);
    return ValueText.row(name instanceof Struct struct && struct.size() == 0 ? row : name);
  }

  private void addLone(
      String kind,
      List<Integer> positions,
      List<Value> rows,
      IntFunction<String> group,
      IntFunction<String> location) {
    Map<Listed, List<Integer>> shown = new LinkedHashMap<>();
    Map<Value, int[]> copies = new HashMap<>();
    int omitted = 0;
    for (int position : positions) {
      Value row = rows.get(position);
      boolean room = shown.size() < MAX_ROWS_PER_KIND;
      Listed entry =
          room || copies.containsKey(row) ? new Listed(group.apply(position), row) : null;
      if (entry != null && (room || shown.containsKey(entry))) {
        shown.computeIfAbsent(entry, key -> new ArrayList<>()).add(position);
        copies.putIfAbsent(row, new int[2]);
      } else {
        omitted++;
      }
    }
    count(diff.expected(), copies, 0);
    count(diff.actual(), copies, 1);
    shown.forEach(
        (entry, at) -> {
          String note = copiesNote(at.size(), copies.getOrDefault(entry.row, new int[2]));
          add(
              entry.group,
              kind,
              ValueText.row(labels.belowHeading.apply(entry.row)),
              List.of(location.apply(at.get(0)), note));
        });
    noteOmitted(omitted, kind);
  }

  private static void count(List<Value> rows, Map<Value, int[]> copies, int side) {
    for (int i = 0; i < rows.size() && !copies.isEmpty(); i++) {
      int[] counts = copies.get(rows.get(i));
      if (counts != null) {
        counts[side]++;
      }
    }
  }

  private static String copiesNote(int listed, int[] counts) {
    if (counts[0] > 0 && counts[1] > 0) {
      return "expected " + copies(counts[0]) + ", found " + ValueText.count(counts[1]);
    }
    return listed > 1 ? copies(listed) : "";
  }

  private static String copies(int count) {
    return ValueText.count(count) + (count == 1 ? " copy" : " copies");
  }

  /** Rows that are listed on both sides, yet read the same, would leave the reader stuck. */
  private List<String> lookAlikeNote() {
    for (int missing : diff.missing().stream().limit(MAX_ROWS_PER_KIND).toList()) {
      for (int unexpected : diff.unexpected().stream().limit(MAX_ROWS_PER_KIND).toList()) {
        Value left = diff.expected().get(missing);
        Value right = diff.actual().get(unexpected);
        if (LookAlikes.skeleton(ValueText.row(left))
            .equals(LookAlikes.skeleton(ValueText.row(right)))) {
          return diff.comparison().differences(left, right).stream()
              .limit(1)
              .map(
                  field ->
                      "\nTwo of these rows look alike, but differ in "
                          + field.path()
                          + ": expected "
                          + field.expected()
                          + " but was "
                          + field.actual()
                          + (field.note().isEmpty() ? "" : " (" + field.note() + ")"))
              .toList();
        }
      }
    }
    return List.of();
  }

  private void noteOmitted(int count, String kind) {
    if (count > 0) {
      omissions.add(ValueText.count(count) + " more " + kind);
    }
  }

  private void add(String group, String kind, String text, List<String> notes) {
    String note = notes.stream().filter(each -> !each.isEmpty()).collect(Collectors.joining("; "));
    linesByGroup
        .computeIfAbsent(group, key -> new ArrayList<>())
        .add(
            String.format(Locale.ROOT, "%-10s %s", kind, text)
                + (note.isEmpty() ? "" : "   (" + note + ")"));
  }
}
