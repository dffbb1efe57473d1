package dev.weir.bigquery.internal;

import dev.weir.internal.Types;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The Java types that map to a single BigQuery value, and BigQuery's limits on those values. */
public final class Scalars {
  private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999Z");

  /** Both functions throw {@link IllegalArgumentException} for a value that does not fit. */
  public record Scalar(
      ColumnType type, UnaryOperator<Object> toColumn, UnaryOperator<Object> toJava) {}

  private Scalars() {}

  public static Optional<Scalar> of(Class<?> javaType, boolean bigNumeric) {
    Class<?> type = Types.boxed(javaType);
    if (type.isEnum()) {
      return scalar(
          ColumnType.STRING, value -> ((Enum<?>) value).name(), name -> constant(type, name));
    }
    ColumnType decimal = bigNumeric ? ColumnType.BIGNUMERIC : ColumnType.NUMERIC;
    return switch (type.getName()) {
      case "java.lang.String" -> same(ColumnType.STRING, Scalars::wellFormed);
      case "java.util.UUID" ->
          scalar(ColumnType.STRING, Object::toString, text -> UUID.fromString((String) text));
      case "[B" -> same(ColumnType.BYTES, bytes -> ((byte[]) bytes).clone());
      case "java.lang.Boolean" -> same(ColumnType.BOOL, value -> value);
      case "java.lang.Long" -> same(ColumnType.INT64, value -> value);
      case "java.lang.Integer" -> narrow("an int", Number::intValue);
      case "java.lang.Short" -> narrow("a short", Number::shortValue);
      case "java.lang.Byte" -> narrow("a byte", Number::byteValue);
      case "java.lang.Double" -> same(ColumnType.FLOAT64, value -> value);
      case "java.lang.Float" ->
          scalar(
              ColumnType.FLOAT64,
              value -> Double.valueOf(value.toString()),
              value -> ((Double) value).floatValue());
      case "java.math.BigDecimal" ->
          scalar(
              decimal,
              value -> fit((BigDecimal) value, decimal),
              value -> plain((BigDecimal) value));
      case "java.time.LocalDate" ->
          same(ColumnType.DATE, value -> inRange(value, ((LocalDate) value).getYear()));
      case "java.time.LocalTime" ->
          same(ColumnType.TIME, value -> ((LocalTime) value).truncatedTo(ChronoUnit.MICROS));
      case "java.time.LocalDateTime" ->
          same(ColumnType.DATETIME, value -> micros((LocalDateTime) value));
      case "java.time.Instant" -> same(ColumnType.TIMESTAMP, value -> micros((Instant) value));
      case "org.joda.time.Instant" ->
          scalar(
              ColumnType.TIMESTAMP,
              value -> micros(Instant.ofEpochMilli(((org.joda.time.Instant) value).getMillis())),
              value -> org.joda.time.Instant.ofEpochMilli(((Instant) value).toEpochMilli()));
      default -> Optional.empty();
    };
  }

  /** The number without trailing zeros, if the decimal type holds it exactly. */
  public static BigDecimal fit(BigDecimal number, ColumnType type) {
    BigDecimal stripped = number.stripTrailingZeros();
    if (stripped.scale() > type.scale()) {
      throw new IllegalArgumentException(
          "%s has more than the %s decimal places of %s; round it first"
              .formatted(number, type.scale(), type));
    }
    long digits = (long) stripped.precision() - stripped.scale();
    if (digits > (type == ColumnType.NUMERIC ? 29 : 39)
        || stripped.setScale(type.scale()).unscaledValue().bitLength() > 255) {
      throw new IllegalArgumentException(number + " is outside the range of " + type);
    }
    return plain(stripped);
  }

  private static BigDecimal plain(BigDecimal number) {
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
  }

  private static Object wellFormed(Object text) {
    if (((String) text).codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException(
          "the text holds half a surrogate pair, which is not UTF-8");
    }
    return text;
  }

  private static Object micros(LocalDateTime time) {
    return inRange(time.truncatedTo(ChronoUnit.MICROS), time.getYear());
  }

  private static Object micros(Instant time) {
    Instant micros = time.truncatedTo(ChronoUnit.MICROS);
    return inRange(micros, micros.isBefore(FIRST) || micros.isAfter(LAST) ? 0 : 1);
  }

  private static Object inRange(Object value, int year) {
    if (year < 1 || year > 9999) {
      throw new IllegalArgumentException(value + " is outside BigQuery's years 1 to 9999");
    }
    return value;
  }

  private static Object constant(Class<?> type, Object name) {
    for (Object constant : type.getEnumConstants()) {
      if (((Enum<?>) constant).name().equals(name)) {
        return constant;
      }
    }
    throw new IllegalArgumentException(
        "\"%s\" is not one of %s".formatted(name, Arrays.toString(type.getEnumConstants())));
  }

  private static Optional<Scalar> narrow(String name, Function<Number, Number> convert) {
    return scalar(
        ColumnType.INT64,
        value -> ((Number) value).longValue(),
        value -> {
          Number narrowed = convert.apply((Long) value);
          if (narrowed.longValue() != (Long) value) {
            throw new IllegalArgumentException(value + " does not fit " + name);
          }
          return narrowed;
        });
  }

  private static Optional<Scalar> same(ColumnType type, UnaryOperator<Object> toColumn) {
    return scalar(type, toColumn, value -> value);
  }

  private static Optional<Scalar> scalar(
      ColumnType type, UnaryOperator<Object> toColumn, UnaryOperator<Object> toJava) {
    return Optional.of(new Scalar(type, toColumn, toJava));
  }
}
