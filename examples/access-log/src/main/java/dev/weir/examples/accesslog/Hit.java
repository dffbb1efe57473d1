package dev.weir.examples.accesslog;

import dev.weir.beam.RecordSchema;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;

/** What makes two requests count as the same. */
@DefaultSchema(RecordSchema.class)
public record Hit(UserId userId, RequestPath path, StatusCode statusCode) {
  static Hit of(LogEntry entry) {
    return new Hit(entry.userId(), entry.path(), entry.statusCode());
  }
}
