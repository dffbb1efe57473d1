package dev.weir.harness.internal.compare;

import dev.weir.harness.internal.value.Kind;
import dev.weir.harness.internal.value.Numeric;
import dev.weir.harness.internal.value.Value;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far two numbers, or two times in seconds, may be apart. The bound is inclusive and is worked
 * out in decimal, so that 1.05 is within 0.05 of 1.0.
 */
public record Tolerance(BigDecimal absolute, BigDecimal relative, boolean forTimes) {
  static final Tolerance NONE = new Tolerance(BigDecimal.ZERO, BigDecimal.ZERO, false);
  static final Tolerance DOUBLE_ROUNDING = rounding("1e-9");
  static final Tolerance FLOAT_ROUNDING = rounding("1e-5");

  private static final Set<Kind> MEASURABLE_TIMES =
      Set.of(
          Kind.INSTANT,
          Kind.DATE,
          Kind.TIME,
          Kind.DATE_TIME,
          Kind.OFFSET_DATE_TIME,
          Kind.ZONED_DATE_TIME,
          Kind.DURATION);

  public static Tolerance of(double amount) {
    if (!Double.isFinite(amount) || amount < 0) {
      throw new IllegalArgumentException(
          "A tolerance must be finite and not negative, but is "
              + amount
              + ". To skip a field, use ignoringFields.");
    }
    return new Tolerance(BigDecimal.valueOf(amount), BigDecimal.ZERO, false);
  }

  public static Tolerance of(Duration amount) {
    if (amount.isNegative()) {
      throw new IllegalArgumentException("A tolerance cannot be negative, but is " + amount + ".");
    }
    return new Tolerance(seconds(amount.getSeconds(), amount.getNano()), BigDecimal.ZERO, true);
  }

  boolean suits(Kind kind) {
    return forTimes ? MEASURABLE_TIMES.contains(kind) : kind.isNumber();
  }

  /** The value as a point on this tolerance's axis; null if it has none, as NaN has not. */
  @Nullable BigDecimal measure(Value value) {
    if (forTimes) {
      return value instanceof Value.Time time ? secondsOf(time.value()) : null;
    }
    return value instanceof Numeric number && number.isFinite() ? number.asPrinted() : null;
  }

  boolean allows(BigDecimal left, BigDecimal right) {
    BigDecimal allowed =
        relative.signum() == 0
            ? absolute
            : absolute.add(relative.multiply(left.abs().max(right.abs())));
    return left.subtract(right).abs().compareTo(allowed) <= 0;
  }

  String describe(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString() + (forTimes ? " s" : "");
  }

  private static Tolerance rounding(String size) {
    return new Tolerance(new BigDecimal(size), new BigDecimal(size), false);
  }

  private static @Nullable BigDecimal secondsOf(Object time) {
    if (time instanceof Instant instant) {
      return seconds(instant.getEpochSecond(), instant.getNano());
    } else if (time instanceof Duration duration) {
      return seconds(duration.getSeconds(), duration.getNano());
    } else if (time instanceof LocalTime clock) {
      return BigDecimal.valueOf(clock.toNanoOfDay(), 9);
    } else if (time instanceof LocalDate date) {
      return secondsOf(date.atStartOfDay());
    } else if (time instanceof LocalDateTime local) {
      return secondsOf(local.toInstant(ZoneOffset.UTC));
    } else if (time instanceof OffsetDateTime offset) {
      return secondsOf(offset.toInstant());
    }
    return time instanceof ZonedDateTime zoned ? secondsOf(zoned.toInstant()) : null;
  }

  private static BigDecimal seconds(long seconds, int nanos) {
    return BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(nanos, 9));
  }
}
