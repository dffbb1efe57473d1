package dev.weir.harness.internal.adapt;

import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Value;
import dev.weir.harness.internal.value.ValueText;
import org.jspecify.annotations.Nullable;

/** A value that a type cannot hold. Whoever knows the file and line adds them. */
public final class MisfitException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String path;
  private final String reason;

  public MisfitException(Value value, Shape expected) {
    this("", ValueText.of(value) + " does not fit " + expected.typeName(), null);
  }

  public MisfitException(String reason, @Nullable Throwable cause) {
    this("", reason, cause);
  }

  private MisfitException(String path, String reason, @Nullable Throwable cause) {
    super(path.isEmpty() ? reason : "field " + path + ": " + reason, cause);
    this.path = path;
    this.reason = reason;
  }

  /** The same misfit, seen from the struct that has it in this field. */
  public MisfitException within(String field) {
    return new MisfitException(path.isEmpty() ? field : field + "." + path, reason, getCause());
  }

  /** The field names down to the value, joined by dots; empty for the row itself. */
  public String path() {
    return path;
  }

  public String reason() {
    return reason;
  }
}
