package dev.weir.beam.internal;

import static java.util.Map.entry;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.Schema.LogicalType;
import org.apache.beam.sdk.schemas.logicaltypes.NanosDuration;
import org.apache.beam.sdk.schemas.logicaltypes.NanosInstant;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.joda.time.ReadableInstant;
import org.jspecify.annotations.Nullable;

/** The field types of record components that have no parts. These are a stored format. */
final class ScalarMappings {
  private static final Map<Class<?>, FieldMapping> COMMON =
      Map.ofEntries(
          entry(Boolean.class, FieldMapping.same(FieldType.BOOLEAN)),
          entry(Byte.class, FieldMapping.same(FieldType.BYTE)),
          entry(Short.class, FieldMapping.same(FieldType.INT16)),
          entry(Integer.class, FieldMapping.same(FieldType.INT32)),
          entry(Long.class, FieldMapping.same(FieldType.INT64)),
          entry(String.class, FieldMapping.same(FieldType.STRING)),
          entry(byte[].class, FieldMapping.same(FieldType.BYTES)),
          entry(BigDecimal.class, FieldMapping.same(FieldType.DECIMAL)),
          entry(
              BigInteger.class,
              FieldMapping.<BigInteger, BigDecimal>of(
                  FieldType.DECIMAL, BigDecimal::new, BigDecimal::toBigIntegerExact)),
          // As a number, since half of a surrogate pair has no UTF-8 form.
          entry(
              Character.class,
              FieldMapping.<Character, Integer>of(
                  FieldType.INT32, letter -> (int) letter, code -> (char) code.intValue())),
          entry(Instant.class, logical(new NanosInstant())),
          entry(Duration.class, logical(new NanosDuration())),
          entry(LocalDate.class, logical(SqlTypes.DATE)),
          entry(LocalTime.class, logical(SqlTypes.TIME)),
          entry(LocalDateTime.class, logical(SqlTypes.DATETIME)),
          entry(OffsetDateTime.class, text(OffsetDateTime::parse)),
          entry(OffsetTime.class, text(OffsetTime::parse)),
          entry(ZonedDateTime.class, text(ZonedDateTime::parse)),
          entry(Period.class, text(Period::parse)),
          entry(Year.class, FieldMapping.of(FieldType.INT32, Year::getValue, Year::of)),
          entry(YearMonth.class, text(ScalarMappings::yearMonth)),
          entry(MonthDay.class, text(MonthDay::parse)),
          entry(ZoneId.class, text(ZoneId::of)),
          entry(ZoneOffset.class, text(ZoneOffset::of)),
          entry(UUID.class, text(UUID::fromString)),
          entry(
              org.joda.time.Instant.class,
              FieldMapping.<org.joda.time.Instant, ReadableInstant>of(
                  FieldType.DATETIME, instant -> instant, ReadableInstant::toInstant)));

  private ScalarMappings() {}

  static @Nullable FieldMapping find(Class<?> boxed, boolean deterministic) {
    if (boxed == Double.class) {
      return deterministic ? logical(new DoubleBits()) : FieldMapping.same(FieldType.DOUBLE);
    } else if (boxed == Float.class) {
      return deterministic ? logical(new FloatBits()) : FieldMapping.same(FieldType.FLOAT);
    }
    return boxed.isEnum() ? byName(boxed) : COMMON.get(boxed);
  }

  /** By name, so that reordering the constants does not change what stored rows mean. */
  private static FieldMapping byName(Class<?> type) {
    Map<String, Enum<?>> constants = new HashMap<>();
    for (Object constant : type.getEnumConstants()) {
      constants.put(((Enum<?>) constant).name(), (Enum<?>) constant);
    }
    return FieldMapping.<Enum<?>, String>of(
        FieldType.STRING,
        Enum::name,
        name -> {
          Enum<?> constant = constants.get(name);
          if (constant == null) {
            throw new IllegalArgumentException(type.getName() + " has no constant " + name);
          }
          return constant;
        });
  }

  /** {@code YearMonth.parse} refuses what {@code toString} gives for a year past 9999. */
  private static YearMonth yearMonth(String text) {
    int dash = text.lastIndexOf('-');
    return YearMonth.of(
        Integer.parseInt(text.substring(0, dash)), Integer.parseInt(text.substring(dash + 1)));
  }

  private static FieldMapping logical(LogicalType<?, ?> type) {
    return FieldMapping.same(FieldType.logicalType(type));
  }

  private static FieldMapping text(Function<String, Object> parse) {
    return FieldMapping.of(FieldType.STRING, Object::toString, parse);
  }

  private record DoubleBits() implements LogicalType<Double, Long> {
    @Override
    public String getIdentifier() {
      return "weir:logical_type:double_bits:v1";
    }

    @Override
    public @Nullable FieldType getArgumentType() {
      return null;
    }

    @Override
    public FieldType getBaseType() {
      return FieldType.INT64;
    }

    @Override
    public Long toBaseType(Double value) {
      return Double.doubleToLongBits(value);
    }

    @Override
    public Double toInputType(Long bits) {
      return Double.longBitsToDouble(bits);
    }
  }

  private record FloatBits() implements LogicalType<Float, Integer> {
    @Override
    public String getIdentifier() {
      return "weir:logical_type:float_bits:v1";
    }

    @Override
    public @Nullable FieldType getArgumentType() {
      return null;
    }

    @Override
    public FieldType getBaseType() {
      return FieldType.INT32;
    }

    @Override
    public Integer toBaseType(Float value) {
      return Float.floatToIntBits(value);
    }

    @Override
    public Float toInputType(Integer bits) {
      return Float.intBitsToFloat(bits);
    }
  }
}
