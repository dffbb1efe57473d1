package dev.weir.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.function.Executable;

public final class Failing {
  private Failing() {}

  /** The message of the assertion error that the check must throw, ended as a text block is. */
  public static AbstractStringAssert<?> messageOf(Executable check) {
    return assertThat(assertThrows(AssertionError.class, check).getMessage() + "\n");
  }
}
