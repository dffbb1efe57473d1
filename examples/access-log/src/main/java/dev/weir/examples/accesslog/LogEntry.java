package dev.weir.examples.accesslog;

import dev.weir.beam.RecordSchema;
import java.time.Instant;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;

/** One line of the log, such as {@code 1.2.3.4,bob,2017-01-01T00:00:00.001Z,/,200}. */
@DefaultSchema(RecordSchema.class)
public record LogEntry(
    ClientIp clientIp, UserId userId, Instant time, RequestPath path, StatusCode statusCode) {

  /** Reads a line, or throws an exception that says what is wrong with it. */
  public static LogEntry parse(String line) {
    String[] fields = line.split(",", -1);
    if (fields.length != 5) {
      throw new IllegalArgumentException("Expected 5 fields but found " + fields.length);
    }
    return new LogEntry(
        new ClientIp(fields[0]),
        new UserId(fields[1]),
        Instant.parse(fields[2]),
        new RequestPath(fields[3]),
        new StatusCode(Integer.parseInt(fields[4])));
  }
}
