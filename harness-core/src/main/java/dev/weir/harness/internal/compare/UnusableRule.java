package dev.weir.harness.internal.compare;

/** An option that names no field, or leaves nothing to compare. The caller names the output. */
public final class UnusableRule extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  UnusableRule(String reason) {
    super(reason);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
