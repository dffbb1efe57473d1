package dev.weir.bigquery;

import dev.weir.IoIdentifier;
import dev.weir.beam.internal.IoHook;
import dev.weir.bigquery.internal.Request;
import java.util.Objects;
import java.util.Optional;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;

/** A batch load. */
final class LoadTransform<T> extends ConnectorTransform<T, PCollection<T>, PDone> {
  private final BigQueryPartition<T> partition;
  private final FileLoadsConfiguration configuration;

  LoadTransform(
      IoIdentifier<T> id, BigQueryPartition<T> partition, FileLoadsConfiguration configuration) {
    super("Write", id);
    this.partition = Objects.requireNonNull(partition, "partition");
    this.configuration = Objects.requireNonNull(configuration, "configuration");
  }

  @Override
  public PDone expand(PCollection<T> rows) {
    if (rows.isBounded() == PCollection.IsBounded.UNBOUNDED) {
      throw new IllegalArgumentException(
          "writeBoundedToBigQuery was given an unbounded collection for %s, and a batch load into %s needs all its rows. Use writeUnboundedToBigQuery."
              .formatted(id, partition));
    }
    Request.Load load = partition.load(configuration.truncates());
    Optional<IoHook> hook = IoHook.current();
    if (hook.isPresent()) {
      hook.get().write(storable(rows, new TableRows<>(id)), id, load);
    } else {
      rows.apply(
          configuration.configure(
              newWrite(rows.getPipeline(), load.table(), partition.decorator())));
    }
    return PDone.in(rows.getPipeline());
  }

  /** A value that would fail the real load fails the test too. */
  private static <T> PCollection<T> storable(PCollection<T> rows, TableRows<T> format) {
    return rows.apply("Check values", Filter.by((T row) -> !format.storable(row).isEmpty()));
  }
}
