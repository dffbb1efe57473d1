package dev.weir.examples.toll;

import dev.weir.beam.RecordSchema;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import java.math.BigDecimal;
import java.time.Instant;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;

/** A vehicle that entered through a booth and paid: a row of {@code toll.booth_entry}. */
@SnakeCaseColumns
@DefaultSchema(RecordSchema.class)
public record BoothEntry(String boothId, Instant entryTime, String licensePlate, BigDecimal toll) {
  /** Reads a booth's message: {@code north,2024-12-30T12:00:10Z,KR 1234,2.50}. */
  static BoothEntry parse(String message) {
    String[] fields = message.split(",", -1);
    if (fields.length != 4) {
      throw new IllegalArgumentException(
          "Expected booth, time, plate and toll, but found " + fields.length + " fields");
    }
    return new BoothEntry(
        fields[0], Instant.parse(fields[1]), fields[2], new BigDecimal(fields[3]));
  }
}
