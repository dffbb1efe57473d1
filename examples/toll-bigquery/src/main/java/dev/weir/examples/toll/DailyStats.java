package dev.weir.examples.toll;

import dev.weir.beam.RecordSchema;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code toll.booth_stats_daily}.
 *
 * @param averageTripSeconds null if no vehicle from this booth has left yet
 */
@SnakeCaseColumns
@DefaultSchema(RecordSchema.class)
public record DailyStats(
    LocalDate day,
    String boothId,
    long vehicles,
    BigDecimal totalToll,
    long trips,
    @Nullable Double averageTripSeconds) {}
