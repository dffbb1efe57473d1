package dev.weir.examples.accesslog;

/** Who made a request. */
public record UserId(String value) {
  public UserId {
    if (value.isBlank()) {
      throw new IllegalArgumentException("The user is missing");
    }
  }
}
