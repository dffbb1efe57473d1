package dev.weir.harness.internal.check;

import dev.weir.harness.internal.compare.DiffText;
import dev.weir.harness.internal.compare.Projection;
import dev.weir.harness.internal.run.CapturedRow;
import dev.weir.harness.internal.run.RowContext;
import dev.weir.harness.internal.value.Kind;
import dev.weir.harness.internal.value.MetaColumns;
import dev.weir.harness.internal.value.Numeric;
import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code @} columns, through which an expectation states a row's window, pane or batch. */
public final class StreamColumns {
  static final Shape.Field BATCH = new Shape.Field("@batch", Shape.of(Kind.INT));
  static final Shape.Field START = new Shape.Field("@windowStart", Shape.of(Kind.INSTANT));
  static final Shape.Field END = new Shape.Field("@windowEnd", Shape.of(Kind.INSTANT));
  static final Shape.Field PANE =
      new Shape.Field(
          "@pane",
          new Shape.Scalar(
              Kind.TEXT, "Pane", List.of("EARLY", "ON_TIME", "LATE", "UNKNOWN"), false));
  static final Shape.Field TIMESTAMP = new Shape.Field("@timestamp", Shape.of(Kind.INSTANT));

  private StreamColumns() {}

  /** The columns that an expectation may have. A row's own field of such a name comes first. */
  static List<Shape.Field> offeredBeside(Shape row) {
    return Stream.of(BATCH, START, END, PANE, TIMESTAMP)
        .filter(column -> !(row instanceof Shape.Fields own && own.find(column.name()) != null))
        .toList();
  }

  /** The columns that tell the rows' windows apart, if they have any. */
  public static List<Shape.Field> windowsOf(List<? extends CapturedRow<?>> rows) {
    return rows.stream().anyMatch(row -> row.context().window() != null)
        ? List.of(START, END)
        : List.of();
  }

  /** The columns that a new fixture gets. Spark's windows are in the rows already. */
  static <T> List<Shape.Field> toWrite(Selection<T> selection) {
    boolean beamWindows =
        selection.rows().stream()
            .anyMatch(row -> row.context().window() != null && row.context().pane() != null);
    return Stream.of(START, END, PANE)
        .filter(
            c ->
                !selection.scopes().containsKey(c.equals(PANE) ? Selection.PANE : Selection.WINDOW))
        .filter(column -> beamWindows)
        .toList();
  }

  /** The row, widened by the columns that {@code widened} was made with. */
  public static Value attach(
      MetaColumns widened, List<Shape.Field> columns, Value row, RowContext context) {
    return columns.isEmpty()
        ? row
        : widened.attach(row, columns.stream().map(column -> valueOf(column, context)).toList());
  }

  /** Groups a diff by window and pane. An expected row has a window only if a column gives it. */
  static DiffText.Labels labels(
      IntFunction<String> location,
      List<Shape.Field> given,
      List<Value> expected,
      List<? extends CapturedRow<?>> actual) {
    boolean windowGiven = given.contains(START) && given.contains(END);
    boolean withPane = !windowGiven || given.contains(PANE);
    Projection belowHeading =
        Projection.dropping(Stream.of(START, END, PANE).map(c -> List.of(c.name())).toList());
    return new DiffText.Labels(
        location,
        row -> windowGiven ? heading(expected.get(row)) : "",
        row -> heading(actual.get(row).context(), withPane),
        row -> windowGiven ? belowHeading.apply(row) : row);
  }

  /** A row's window and pane; empty if it has no window. */
  public static String heading(RowContext context, boolean withPane) {
    Value pane = withPane ? valueOf(PANE, context) : Value.NULL;
    return heading(valueOf(START, context), valueOf(END, context), pane);
  }

  private static String heading(Value widened) {
    Struct row = (Struct) widened;
    return heading(
        row.getOrNull(START.name()), row.getOrNull(END.name()), row.getOrNull(PANE.name()));
  }

  private static String heading(Value start, Value end, Value pane) {
    if (start.isNull()) {
      return "";
    }
    String window = "window [" + ValueText.of(start) + ", " + ValueText.of(end) + ")";
    return pane.isNull() ? window : window + ", pane " + ValueText.of(pane);
  }

  private static Value valueOf(Shape.Field column, RowContext context) {
    RowContext.Window window = context.window();
    RowContext.Firing pane = context.pane();
    if (column.equals(BATCH)) {
      return context.batch() == 0 ? Value.NULL : Numeric.whole(context.batch());
    } else if (column.equals(PANE)) {
      return pane == null ? Value.NULL : new Value.Text(pane.timing());
    } else if (column.equals(TIMESTAMP)) {
      return time(context.timestamp());
    }
    return time(window == null ? null : column.equals(START) ? window.start() : window.end());
  }

  static Value time(@Nullable Instant time) {
    return time == null ? Value.NULL : new Value.Time(time);
  }
}
