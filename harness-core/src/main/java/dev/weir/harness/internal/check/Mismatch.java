package dev.weir.harness.internal.check;

import dev.weir.harness.internal.compare.Diff;
import dev.weir.harness.internal.compare.DiffText;
import dev.weir.harness.internal.scope.TestScope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.opentest4j.AssertionFailedError;

/** A diff that fails a test. It is kept until the test ends, for the report. */
public record Mismatch(String headline, Diff diff, DiffText.Labels labels) {
  private record Log(List<Mismatch> all) {}

  public static List<Mismatch> loggedIn(TestScope scope) {
    return scope.find(Log.class).map(Log::all).orElse(List.of());
  }

  /** The error to throw: the headline, the diff, and each note that is not empty. */
  public AssertionError toError(TestScope scope, List<String> notes) {
    scope.shared(Log.class, () -> new Log(new CopyOnWriteArrayList<>())).all.add(this);
    return new AssertionFailedError(
        paragraphs(headline + "\n" + DiffText.of(diff, labels), notes),
        DiffText.expectedSide(diff),
        DiffText.actualSide(diff));
  }

  public static String paragraphs(String first, List<String> notes) {
    StringBuilder text = new StringBuilder(first);
    notes.stream()
        .filter(note -> !note.isEmpty())
        .forEach(note -> text.append("\n\n").append(note));
    return text.toString();
  }
}
