package dev.weir.bigquery;

import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryIO.Write;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;

/**
 * Settings of appends through the Storage Write API to a table that exists. Each {@code with}
 * method returns a copy.
 */
public final class StorageWriteConfiguration implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final Duration DEFAULT_FREQUENCY = Duration.ofSeconds(5);

  private final boolean exactlyOnce;
  private final @Nullable Duration frequency;
  private final int streams;

  private StorageWriteConfiguration(
      boolean exactlyOnce, @Nullable Duration frequency, int streams) {
    if (!exactlyOnce && (frequency != null || streams > 0)) {
      throw new IllegalArgumentException(
          "An at-least-once write appends at once to the table's default stream, so it takes no triggering frequency and no number of streams.");
    }
    this.exactlyOnce = exactlyOnce;
    this.frequency = frequency;
    this.streams = streams;
  }

  /** Exactly once, every five seconds, over as many streams as the runner chooses. */
  public static StorageWriteConfiguration defaults() {
    return new StorageWriteConfiguration(true, null, 0);
  }

  /** Commits an unbounded input's rows this often. */
  public StorageWriteConfiguration withTriggeringFrequency(Duration frequency) {
    if (frequency.toMillis() < 1) {
      throw new IllegalArgumentException(
          "The triggering frequency must be a millisecond or more, not " + frequency + ".");
    }
    return new StorageWriteConfiguration(exactlyOnce, frequency, streams);
  }

  /** Writes an unbounded input over a fixed number of streams. */
  public StorageWriteConfiguration withStreams(int streams) {
    if (streams < 1) {
      throw new IllegalArgumentException(
          "The number of streams must be 1 or more, not " + streams + ".");
    }
    return new StorageWriteConfiguration(exactlyOnce, frequency, streams);
  }

  /** Saves a shuffle, at the price that a retry can write a row twice. */
  public StorageWriteConfiguration withAtLeastOnce() {
    return new StorageWriteConfiguration(false, frequency, streams);
  }

  <T> Write<T> configure(Write<T> write, PCollection.IsBounded bounded) {
    Write<T> append =
        write
            .withWriteDisposition(Write.WriteDisposition.WRITE_APPEND)
            .withMethod(
                exactlyOnce
                    ? Write.Method.STORAGE_WRITE_API
                    : Write.Method.STORAGE_API_AT_LEAST_ONCE);
    if (!exactlyOnce || bounded == PCollection.IsBounded.BOUNDED) {
      return append;
    }
    long millis = Objects.requireNonNullElse(frequency, DEFAULT_FREQUENCY).toMillis();
    Write<T> triggered = append.withTriggeringFrequency(org.joda.time.Duration.millis(millis));
    return streams > 0
        ? triggered.withNumStorageWriteApiStreams(streams)
        : triggered.withAutoSharding();
  }
}
