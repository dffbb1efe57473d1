package dev.weir.examples.accesslog;

/** The HTTP status of a response. */
public record StatusCode(int value) {
  public StatusCode {
    if (value < 100 || value > 599) {
      throw new IllegalArgumentException("Not an HTTP status: " + value);
    }
  }
}
