package dev.weir.harness.internal.check;

import static dev.weir.harness.internal.run.JobGraph.isStep;

import dev.weir.DeadLetter;
import dev.weir.harness.internal.run.CapturedRow;
import dev.weir.harness.internal.run.RowContext;
import dev.weir.harness.internal.value.Names;
import dev.weir.harness.internal.value.ValueText;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Narrows a selection, and fails for a scope that could never hold a row. */
public final class Scopes {
  private Scopes() {}

  public static <T> Selection<T> inWindow(Selection<T> rows, Instant start, Instant end) {
    if (!start.isBefore(end)) {
      throw new IllegalArgumentException(
          "A window must start before it ends, but inWindow got " + start + " and " + end + ".");
    }
    requireAny(rows, context -> context.window() != null, "is not windowed, so inWindow");
    RowContext.Window window = new RowContext.Window(start, end);
    return rows.with(
        Selection.WINDOW, "in window " + window, row -> window.equals(row.context().window()));
  }

  /** {@code pane} is a timing, or FINAL. */
  public static <T> Selection<T> inPane(Selection<T> rows, String pane) {
    requireAny(rows, context -> context.pane() != null, "has no panes, so inPane");
    return rows.with(
        Selection.PANE,
        "in pane " + pane,
        row -> {
          RowContext.Firing firing = row.context().pane();
          return firing != null
              && (pane.equals("FINAL") ? firing.last() : firing.timing().equals(pane));
        });
  }

  public static <T> Selection<T> inBatch(Selection<T> rows, int number) {
    int batches = rows.output().batches();
    if (number < 1 || number > batches) {
      throw new AssertionError(
          rows.output().subject()
              + " has no batch "
              + number
              + (batches == 0
                  ? ": no Spark streaming query wrote it."
                  : ": its batches are 1 to " + batches + "."));
    }
    return rows.with(Selection.BATCH, "in batch " + number, row -> row.context().batch() == number);
  }

  public static <T extends DeadLetter> Selection<T> fromStep(Selection<T> rows, String step) {
    Set<String> steps = new TreeSet<>(rows.run().steps());
    rows.output().rows().forEach(row -> steps.add(String.valueOf(row.element().step())));
    if (steps.stream().noneMatch(known -> isStep(known, step))) {
      throw new AssertionError(
          rows.output().subject()
              + ": the job has no step "
              + ValueText.quoted(step)
              + "."
              + Names.didYouMean(step, steps)
              + "\n  Its steps are "
              + Names.list(steps));
    }
    // A letter names its step without the composites around it, and a test may give either.
    return rows.with(
        "step",
        "from step " + ValueText.quoted(step),
        row -> {
          String own = String.valueOf(row.element().step());
          return isStep(own, step) || isStep(step, own);
        });
  }

  public static <T extends DeadLetter> Selection<T> causedBy(Selection<T> rows, Class<?> type) {
    return rows.with(
        "cause",
        "caused by " + type.getSimpleName(),
        row -> row.element().errorTypes().stream().anyMatch(name -> isKindOf(name, type)));
  }

  public static <T extends DeadLetter> Selection<T> withInput(Selection<T> rows, String input) {
    return rows.with(
        "input",
        "with input " + ValueText.quoted(input),
        row -> input.equals(row.element().input()));
  }

  public static <T extends DeadLetter> Selection<T> withMessage(Selection<T> rows, String part) {
    return rows.with(
        "message " + part,
        "with a message containing " + ValueText.quoted(part),
        row -> String.valueOf(row.element().errorMessage()).contains(part));
  }

  private static boolean isKindOf(String errorType, Class<?> type) {
    if (errorType.equals(type.getName()) || errorType.equals(type.getSimpleName())) {
      return true;
    }
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      return type.isAssignableFrom(Class.forName(errorType, false, loader));
    } catch (ClassNotFoundException | LinkageError notAClassName) {
      return false;
    }
  }

  private static <T> void requireAny(Selection<T> rows, Predicate<RowContext> has, String lack) {
    List<CapturedRow<T>> all = rows.output().rows();
    if (!all.isEmpty() && all.stream().map(CapturedRow::context).noneMatch(has)) {
      throw new AssertionError(
          rows.output().subject() + " " + lack + " would select nothing. Remove that scope.");
    }
  }
}
