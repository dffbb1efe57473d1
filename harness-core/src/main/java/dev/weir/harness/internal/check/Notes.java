package dev.weir.harness.internal.check;

import dev.weir.DeadLetter;
import dev.weir.harness.internal.run.CapturedRow;
import dev.weir.harness.internal.run.Output;
import dev.weir.harness.internal.value.ValueOrder;
import dev.weir.harness.internal.value.ValueText;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The parts of messages that show what the job did write. Each is empty if there is nothing. */
public final class Notes {
  private static final int MAX_LISTED = 10;
  private static final int MAX_SORTED = 10_000;

  private Notes() {}

  /** The first few rows, a line each, every line starting with a line break. */
  static <T> String listing(List<CapturedRow<T>> rows, boolean ordered) {
    List<CapturedRow<T>> first =
        ordered
            ? rows
            : rows.stream()
                .limit(MAX_SORTED)
                .sorted(
                    Comparator.<CapturedRow<T>, String>comparing(Notes::windowOf)
                        .thenComparing(CapturedRow::value, ValueOrder::compareRows))
                .toList();
    return lines(first.stream().limit(MAX_LISTED).map(Notes::describe).toList(), rows.size());
  }

  /** The lines, indented, and how many of the total they leave out. */
  public static String lines(List<String> lines, int total) {
    int more = total - Math.min(lines.size(), MAX_LISTED);
    return lines.stream().limit(MAX_LISTED).map(line -> "\n  " + line).collect(Collectors.joining())
        + (more > 0 ? "\n  ... and " + ValueText.count(more) + " more" : "");
  }

  static String describe(CapturedRow<?> row) {
    String window = windowOf(row);
    String text =
        row.element() instanceof DeadLetter letter ? describe(letter) : ValueText.row(row.value());
    return window.isEmpty() ? text : text + "   (" + window + ")";
  }

  public static String describe(DeadLetter letter) {
    return "step "
        + ValueText.quoted(String.valueOf(letter.step()))
        + ", input "
        + ValueText.quoted(String.valueOf(letter.input()))
        + ": "
        + ValueText.visible(String.valueOf(letter.errorType()))
        + " "
        + ValueText.quoted(String.valueOf(letter.errorMessage()));
  }

  /** For a check that found too few rows: where else they may have gone. */
  static <T> String whereRowsWent(Selection<T> selection) {
    StringBuilder note = new StringBuilder(outOfScope(selection));
    for (Output<?> other : selection.run().outputs().values()) {
      if (other.holdsDeadLetters() && other != selection.output() && !other.rows().isEmpty()) {
        note.append(note.isEmpty() ? "" : "\n\n").append(deadLetters(other));
      }
    }
    long late = selection.run().droppedAsLate();
    if (late > 0) {
      note.append(note.isEmpty() ? "" : "\n\n");
      note.append("The job dropped ").append(ValueText.count(late, "row")).append(" as late.");
    }
    return note.toString();
  }

  private static <T> String deadLetters(Output<T> output) {
    return output.subject()
        + " holds "
        + ValueText.count(output.rows().size(), "dead letter")
        + ", which may be the reason:"
        + listing(output.rows(), false);
  }

  private static <T> String outOfScope(Selection<T> selection) {
    List<CapturedRow<T>> all = selection.output().rows();
    if (selection.scopes().isEmpty() || all.size() == selection.rows().size()) {
      return "";
    }
    Map<String, Long> windows =
        all.stream()
            .map(Notes::windowOf)
            .filter(window -> !window.isEmpty())
            .collect(Collectors.groupingBy(window -> window, TreeMap::new, Collectors.counting()));
    if (windows.isEmpty() || selection.output().holdsDeadLetters()) {
      return "In all, it holds " + ValueText.count(all.size(), "row") + ":" + listing(all, false);
    }
    List<String> lines =
        windows.entrySet().stream()
            .map(window -> window.getKey() + ": " + ValueText.count(window.getValue(), "row"))
            .toList();
    return "The windows that exist:" + lines(lines, lines.size());
  }

  private static String windowOf(CapturedRow<?> row) {
    return StreamColumns.heading(row.context(), true);
  }
}
