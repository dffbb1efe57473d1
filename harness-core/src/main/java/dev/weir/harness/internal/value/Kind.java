package dev.weir.harness.internal.value;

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
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The scalar types, each with the Java class that usually holds it. */
public enum Kind {
  BOOLEAN(Boolean.class),
  BYTE(Byte.class),
  SHORT(Short.class),
  INT(Integer.class),
  LONG(Long.class),
  BIG_INTEGER(BigInteger.class),
  DECIMAL(BigDecimal.class),
  FLOAT(Float.class),
  DOUBLE(Double.class),
  /** Whole and floating numbers mixed: a whole literal is exact, any other is a double. */
  NUMBER(Number.class),
  TEXT(String.class),
  CHAR(Character.class),
  UUID(java.util.UUID.class),
  BYTES(byte[].class),
  INSTANT(Instant.class),
  DATE(LocalDate.class),
  TIME(LocalTime.class),
  DATE_TIME(LocalDateTime.class),
  OFFSET_DATE_TIME(OffsetDateTime.class),
  ZONED_DATE_TIME(ZonedDateTime.class),
  OFFSET_TIME(OffsetTime.class),
  YEAR(Year.class),
  YEAR_MONTH(YearMonth.class),
  MONTH_DAY(MonthDay.class),
  DURATION(Duration.class),
  PERIOD(Period.class);

  private static final Map<Class<?>, Kind> BY_CLASS =
      Arrays.stream(values()).collect(Collectors.toMap(Kind::javaClass, kind -> kind));

  private final Class<?> javaClass;

  Kind(Class<?> javaClass) {
    this.javaClass = javaClass;
  }

  public static @Nullable Kind of(Class<?> type) {
    return BY_CLASS.get(type);
  }

  public Class<?> javaClass() {
    return javaClass;
  }

  /** Whether its values are {@link Numeric}. */
  public boolean isNumber() {
    return Number.class.isAssignableFrom(javaClass);
  }

  /** Whether its values are {@link Value.Time}. */
  public boolean isTime() {
    return javaClass.getPackageName().equals("java.time");
  }
}
