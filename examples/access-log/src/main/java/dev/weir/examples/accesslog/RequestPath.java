package dev.weir.examples.accesslog;

/** What a request asked for. */
public record RequestPath(String value) {
  public RequestPath {
    if (!value.startsWith("/")) {
      throw new IllegalArgumentException("Not a path: " + value);
    }
  }
}
