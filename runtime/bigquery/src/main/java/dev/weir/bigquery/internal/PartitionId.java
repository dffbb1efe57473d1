package dev.weir.bigquery.internal;

import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/**
 * One day or hour of a time-partitioned table, in UTC.
 *
 * @param unit days or hours
 */
public record PartitionId(LocalDateTime start, ChronoUnit unit) implements Serializable {
  // Not YYYY, the week-based year, which puts the last days of December in the next year.
  private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("uuuuMMdd", Locale.ROOT);
  private static final DateTimeFormatter HOUR =
      DateTimeFormatter.ofPattern("uuuuMMddHH", Locale.ROOT);

  public PartitionId {
    if (start.getYear() < 1 || start.getYear() > 9999) {
      throw new IllegalArgumentException(
          "The partition of " + start + " is outside BigQuery's years 1 to 9999.");
    }
    start = start.truncatedTo(unit);
  }

  /** What follows the dollar sign in a partition decorator. */
  @Override
  public String toString() {
    return (unit == ChronoUnit.DAYS ? DAY : HOUR).format(start);
  }
}
