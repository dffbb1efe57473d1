package dev.weir.examples.toll;

import dev.weir.bigquery.annotations.SnakeCaseColumns;
import java.time.Instant;

/** A row of {@code toll.booth_exit}. The job reads that table only in SQL. */
@SnakeCaseColumns
record BoothExit(String boothId, Instant exitTime, String licensePlate) {}
