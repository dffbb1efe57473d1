package dev.weir.beam.failures;

/** Stands in for an exception that could not travel with its failure. */
final class RecordedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String originalType;

  RecordedException(String originalType, String message) {
    super(message, null, false, false);
    this.originalType = originalType;
  }

  @Override
  @SuppressWarnings("OverrideThrowableToString") // The point is to name the other class.
  public String toString() {
    return originalType + ": " + getMessage();
  }
}
