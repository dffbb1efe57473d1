package dev.weir;

import java.util.List;

/**
 * An input that a step could not process, set aside with the reason. An output whose rows implement
 * this is a failure collection: a test reads it with {@code run.failures(id)}, and fails if it
 * leaves any of its rows unchecked.
 */
public interface DeadLetter {
  /** The name of the step that failed. */
  String step();

  /** The input that the step was given, as text. */
  String input();

  /** The error's class name, or another short name for the kind of error. */
  String errorType();

  /** What went wrong; empty if the error had no message. */
  String errorMessage();

  /**
   * The class names that this failure counts as caused by: the error's class and superclasses, then
   * those of its causes. By default, {@link #errorType()} alone.
   */
  default List<String> errorTypes() {
    return List.of(errorType());
  }
}
