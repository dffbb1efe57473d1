package dev.weir.harness.internal.value;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A number, equal to every other of the same exact value whatever its width or scale. */
public final class Numeric implements Value {
  private static final double LARGEST_EXACT_WHOLE = 0x1p53;
  private static final double LONG_RANGE = 0x1p63;

  private final Number value;

  private Numeric(Number value) {
    this.value = value;
  }

  public static Numeric whole(long value) {
    return new Numeric(value);
  }

  public static Numeric decimal(BigDecimal value) {
    return new Numeric(value);
  }

  public static Numeric ofFloat(float value) {
    return new Numeric(value);
  }

  public static Numeric ofDouble(double value) {
    return new Numeric(value);
  }

  /** A {@code Long}, {@code BigDecimal}, {@code Float} or {@code Double}. */
  public Number value() {
    return value;
  }

  public boolean isFloating() {
    return value instanceof Double || value instanceof Float;
  }

  public boolean isFinite() {
    return !isFloating() || Double.isFinite(value.doubleValue());
  }

  /** The exact value of a finite number: a double's 0.1 is 0.1000000000000000055... */
  public BigDecimal exact() {
    if (value instanceof BigDecimal decimal) {
      return decimal;
    }
    return isFloating()
        ? new BigDecimal(value.doubleValue())
        : BigDecimal.valueOf(value.longValue());
  }

  /** A finite number as it prints: a double's 0.1 is 0.1. */
  public BigDecimal asPrinted() {
    return isFloating() ? new BigDecimal(value.toString()) : exact();
  }

  /** Orders by exact value, with NaN last. */
  int compare(Numeric other) {
    if (value instanceof Long mine && other.value instanceof Long theirs) {
      return mine.compareTo(theirs);
    } else if (isFloating() && other.isFloating()) {
      // Adding zero turns -0.0 into 0.0.
      return Double.compare(value.doubleValue() + 0.0, other.value.doubleValue() + 0.0);
    } else if (!isFinite() || !other.isFinite()) {
      return Double.compare(
          isFinite() ? 0 : value.doubleValue(), other.isFinite() ? 0 : other.value.doubleValue());
    }
    return exact().compareTo(other.exact());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Numeric number && compare(number) == 0;
  }

  @Override
  public int hashCode() {
    if (value instanceof Long whole) {
      return Long.hashCode(whole);
    }
    double near = value.doubleValue();
    double size = Math.abs(near);
    if (near != Math.rint(near) || size > LONG_RANGE) {
      return Double.hashCode(near);
    }
    return Long.hashCode(size < LARGEST_EXACT_WHOLE ? (long) near : exact().longValue());
  }

  /** Plain digits, unless they would run to dozens of zeros. */
  @Override
  public String toString() {
    if (value instanceof Long || !isFinite()) {
      return value.toString();
    }
    String printed = value.toString();
    if (printed.indexOf('E') < 0 || Math.abs(asPrinted().scale()) > 20) {
      return printed;
    } else if (!isFloating()) {
      return exact().toPlainString();
    }
    BigDecimal digits = asPrinted().stripTrailingZeros();
    return digits.setScale(Math.max(digits.scale(), 1)).toPlainString();
  }
}
