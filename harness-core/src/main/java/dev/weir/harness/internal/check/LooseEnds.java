package dev.weir.harness.internal.check;

import dev.weir.harness.internal.scope.TestScope;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;

/** Fails a test whose assertion ends in an option or a scope, which by itself checks nothing. */
public final class LooseEnds {
  private final Set<End> open = Collections.synchronizedSet(new LinkedHashSet<>());

  private LooseEnds() {}

  /** Notes an assertion that awaits its check. */
  public static End open(Selection<?> selection) {
    TestScope scope = selection.run().scope();
    LooseEnds ends =
        scope.shared(
            LooseEnds.class,
            () -> {
              LooseEnds created = new LooseEnds();
              scope.beforePassing(created::requireNone);
              return created;
            });
    End end = ends.new End(selection.subject());
    ends.open.add(end);
    return end;
  }

  private void requireNone() {
    for (End end : Set.copyOf(open)) {
      AssertionError error =
          new AssertionError(
              end.subject
                  + ": the assertion ends in an option or a scope, so it checks nothing. End it"
                  + " with a check, such as hasSize(1) or matchesFixture(...).");
      error.setStackTrace(end.origin.getStackTrace());
      throw error;
    }
  }

  /** One assertion that awaits its check. */
  public final class End {
    private final String subject;
    private final Throwable origin = new Throwable();

    private End(String subject) {
      this.subject = subject;
    }

    public void tie() {
      open.remove(this);
    }
  }
}
