package dev.weir.harness.internal.run;

/** A run that did not reach its end. Its cause is the job's own exception. */
public final class JobCrash extends Exception {
  private static final long serialVersionUID = 1L;

  private final String summary;
  private final Throwable reason;
  private final boolean cancelled;

  JobCrash(String summary, Throwable reason, boolean cancelled) {
    super(summary, reason);
    this.summary = summary;
    this.reason = reason;
    this.cancelled = cancelled;
  }

  public String summary() {
    return summary;
  }

  /** Whether a timeout or an interrupt ended it. */
  public boolean wasCancelled() {
    return cancelled;
  }

  public Throwable reason() {
    return reason;
  }
}
