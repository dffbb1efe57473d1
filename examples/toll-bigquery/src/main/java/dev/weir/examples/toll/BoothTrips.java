package dev.weir.examples.toll;

import dev.weir.beam.RecordSchema;
import dev.weir.bigquery.BigQueryQuery;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import java.time.LocalDate;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;

/** The finished trips that began at one booth on one day. */
@SnakeCaseColumns
@DefaultSchema(RecordSchema.class)
public record BoothTrips(String boothId, long trips, double averageSeconds) {
  private static final String SQL =
      """
      SELECT booth_id, COUNT(*) AS trips, AVG(seconds) AS average_seconds
      FROM (
        SELECT entry.booth_id, MIN(TIMESTAMP_DIFF(exit.exit_time, entry.entry_time, SECOND)) AS seconds
        FROM toll.booth_entry AS entry
        JOIN toll.booth_exit AS exit
          ON exit.license_plate = entry.license_plate AND exit.exit_time > entry.entry_time
        WHERE DATE(entry.entry_time) = @day
          AND DATE(exit.exit_time) BETWEEN @day AND @day + 1
        GROUP BY entry.booth_id, entry.license_plate, entry.entry_time)
      GROUP BY booth_id
      """;

  /** A trip ends at the vehicle's next exit, which may be after midnight. */
  static BigQueryQuery<BoothTrips> on(LocalDate day) {
    return BigQueryQuery.<BoothTrips>of(SQL).withParameter("day", day);
  }
}
