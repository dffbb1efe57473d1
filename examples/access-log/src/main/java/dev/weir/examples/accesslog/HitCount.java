package dev.weir.examples.accesslog;

import dev.weir.beam.RecordSchema;
import java.util.Locale;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.values.KV;

/** How often one user got one status for one path. */
@DefaultSchema(RecordSchema.class)
public record HitCount(UserId userId, RequestPath path, StatusCode statusCode, long count) {
  static HitCount of(KV<Hit, Long> counted) {
    Hit hit = counted.getKey();
    return new HitCount(hit.userId(), hit.path(), hit.statusCode(), counted.getValue());
  }

  String toLine() {
    return String.format(
        Locale.ROOT, "%s,%s,%d,%d", userId.value(), path.value(), statusCode.value(), count);
  }
}
