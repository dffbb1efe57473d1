package dev.weir.harness;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows given as varargs. */
final class Varargs {
  private Varargs() {}

  /** A lone {@code null} arrives as a null array, and means one null row. */
  static <T> List<T> toList(T @Nullable [] rows) {
    return rows == null ? Collections.singletonList(null) : Arrays.asList(rows);
  }
}
