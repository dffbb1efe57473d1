package dev.weir.examples.toll;

import dev.weir.beam.RecordSchema;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import java.math.BigDecimal;
import java.time.Instant;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;

/**
 * A row of {@code toll.booth_stats_realtime}. A late entry adds another row for its window, so the
 * row with the most vehicles is the current one.
 */
@SnakeCaseColumns
@DefaultSchema(RecordSchema.class)
public record WindowStats(
    Instant windowStart, String boothId, long vehicles, BigDecimal totalToll) {}
