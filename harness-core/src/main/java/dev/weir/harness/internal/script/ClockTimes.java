package dev.weir.harness.internal.script;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;

/** Times as a timeline writes them: a clock time in UTC on a known day, or a whole instant. */
public final class ClockTimes {
  private ClockTimes() {}

  public static Instant parse(String text, LocalDate day) {
    try {
      return text.contains("T")
          ? OffsetDateTime.parse(text).toInstant()
          : day.atTime(LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text))
              .toInstant(ZoneOffset.UTC);
    } catch (DateTimeParseException invalid) {
      throw new IllegalArgumentException(
          "\""
              + text
              + "\" is no time. Write a clock time such as 12:01 or 12:01:30.5, or an instant such"
              + " as 2024-01-31T12:01:00Z.",
          invalid);
    }
  }

  public static LocalDate dayOf(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC);
  }

  /** Fails if the watermark would move back. */
  public static void requireForward(Instant watermark, Instant next) {
    if (next.isBefore(watermark)) {
      throw new IllegalArgumentException(
          "The watermark cannot move back from "
              + watermark
              + " to "
              + next
              + ". For a late row, leave the watermark and give the row an earlier time.");
    }
  }
}
