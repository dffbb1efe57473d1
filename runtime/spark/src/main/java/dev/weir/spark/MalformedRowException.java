package dev.weir.spark;

/**
 * The error of a row that a CSV or JSON reader could not fit to its schema. {@link
 * FailureChain#read} records it in a failure, and never throws it.
 */
public final class MalformedRowException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MalformedRowException(String message) {
    super(message, null, false, false);
  }
}
