package dev.weir.harness.beam.internal.adapt;

import static java.time.temporal.ChronoField.NANO_OF_SECOND;

import dev.weir.harness.internal.adapt.Adapter;
import dev.weir.harness.internal.adapt.Adapters;
import dev.weir.harness.internal.adapt.MisfitException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.joda.time.ReadableInstant;
import org.jspecify.annotations.Nullable;

/** Joda's values as the {@code java.time} ones that mean the same. A zone is not compared. */
final class JodaAdapters {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private JodaAdapters() {}

  static @Nullable Adapter forClass(Class<?> type) {
    if (ReadableInstant.class.isAssignableFrom(type)) {
      return Adapters.via(
          ReadableInstant.class,
          Instant.class,
          joda -> Instant.ofEpochMilli(joda.getMillis()),
          time -> type == org.joda.time.Instant.class ? utc(time).toInstant() : utc(time));
    } else if (type == org.joda.time.Duration.class) {
      return Adapters.via(
          org.joda.time.Duration.class,
          Duration.class,
          joda -> Duration.ofMillis(joda.getMillis()),
          span -> org.joda.time.Duration.millis(whole(span, span.toNanosPart()).toMillis()));
    } else if (type == org.joda.time.LocalDate.class) {
      return Adapters.via(
          org.joda.time.LocalDate.class,
          LocalDate.class,
          joda -> LocalDate.of(joda.getYear(), joda.getMonthOfYear(), joda.getDayOfMonth()),
          date -> utc(date.atStartOfDay().toInstant(ZoneOffset.UTC)).toLocalDate());
    } else if (type == org.joda.time.LocalTime.class) {
      return Adapters.via(
          org.joda.time.LocalTime.class,
          LocalTime.class,
          joda -> LocalTime.ofNanoOfDay((long) joda.getMillisOfDay() * NANOS_PER_MILLI),
          time ->
              org.joda.time.LocalTime.fromMillisOfDay(
                  whole(time, time.get(NANO_OF_SECOND)).toNanoOfDay() / NANOS_PER_MILLI));
    } else if (type == org.joda.time.LocalDateTime.class) {
      return Adapters.via(
          org.joda.time.LocalDateTime.class,
          LocalDateTime.class,
          joda ->
              LocalDateTime.ofInstant(
                  Instant.ofEpochMilli(joda.toDateTime(DateTimeZone.UTC).getMillis()),
                  ZoneOffset.UTC),
          time -> utc(time.toInstant(ZoneOffset.UTC)).toLocalDateTime());
    }
    return null;
  }

  private static DateTime utc(Instant time) {
    return new DateTime(whole(time, time.get(NANO_OF_SECOND)).toEpochMilli(), DateTimeZone.UTC);
  }

  private static <T> T whole(T value, int nanos) {
    if (nanos % NANOS_PER_MILLI != 0) {
      throw new MisfitException(value + " is finer than the milliseconds of Joda time", null);
    }
    return value;
  }
}
