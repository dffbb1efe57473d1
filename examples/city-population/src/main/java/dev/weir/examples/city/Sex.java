package dev.weir.examples.city;

/** Whom a row counts. */
public enum Sex {
  FEMALE,
  MALE;

  /** Reads the UN's spelling. */
  static Sex parse(String text) {
    return switch (text) {
      case "Female" -> FEMALE;
      case "Male" -> MALE;
      default -> throw new IllegalArgumentException("Unknown sex: " + text);
    };
  }
}
