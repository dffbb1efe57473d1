package dev.weir.harness;

/**
 * A job did not run to its end. The direct cause is the job's own exception, without the engine's
 * wrappers. For a job that was cancelled, it is a {@link java.util.concurrent.TimeoutException}
 * with the job's stack, or the test's {@link InterruptedException}.
 */
public final class JobFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  JobFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
