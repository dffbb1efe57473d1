package dev.weir.bigquery;

import dev.weir.IoIdentifier;
import dev.weir.bigquery.internal.Request;
import dev.weir.bigquery.internal.TableName;
import java.util.Objects;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;

/**
 * Reads and writes records in BigQuery through Beam's {@code BigQueryIO}. Under a harness nothing
 * reaches BigQuery: a read gives the identifier's stub or the local tables' rows, and a write is
 * captured.
 *
 * <p>A row is a record, whose components bind to columns by name, ignoring case. Each method throws
 * {@link IllegalArgumentException} for a type that it cannot map. Tables are never created and
 * their schemas are never changed.
 */
public final class BigQueryConnector {
  private BigQueryConnector() {}

  /** The result of a query, with {@link ExportConfiguration#defaults()}. */
  public static <T> PTransform<PBegin, PCollection<T>> queryFromBigQuery(
      IoIdentifier<T> id, BigQueryQuery<T> query) {
    return queryFromBigQuery(id, query, ExportConfiguration.defaults());
  }

  /** The result of a query, which runs as a query job and is exported to files. */
  public static <T> PTransform<PBegin, PCollection<T>> queryFromBigQuery(
      IoIdentifier<T> id, BigQueryQuery<T> query, ExportConfiguration configuration) {
    Objects.requireNonNull(configuration, "configuration");
    String sql = query.sql();
    return new ReadTransform<>(
        id, new Request.Query(sql), read -> configuration.configure(read.fromQuery(sql)));
  }

  /** All rows of a table. */
  public static <T> PTransform<PBegin, PCollection<T>> readFromBigQuery(
      IoIdentifier<T> id, BigQueryTable<T> table) {
    return readFromBigQuery(id, table, StorageReadConfiguration.defaults());
  }

  /** Rows of a table, read through the Storage Read API. */
  public static <T> PTransform<PBegin, PCollection<T>> readFromBigQuery(
      IoIdentifier<T> id, BigQueryTable<T> table, StorageReadConfiguration configuration) {
    TableName name = table.tableName();
    return new ReadTransform<>(
        id, configuration.read(name), read -> configuration.configure(read.from(name.spec())));
  }

  /** Replaces the rows of a partition, so that a rerun gives the same table. */
  public static <T> PTransform<PCollection<T>, PDone> writeBoundedToBigQuery(
      IoIdentifier<T> id, BigQueryPartition<T> partition) {
    return writeBoundedToBigQuery(id, partition, FileLoadsConfiguration.defaults());
  }

  /**
   * Writes a partition with batch loads. One bad row fails the job, and an unbounded collection is
   * refused.
   */
  public static <T> PTransform<PCollection<T>, PDone> writeBoundedToBigQuery(
      IoIdentifier<T> id, BigQueryPartition<T> partition, FileLoadsConfiguration configuration) {
    return new LoadTransform<>(id, partition, configuration);
  }

  /** Appends to a table, with {@link StorageWriteConfiguration#defaults()}. */
  public static <T>
      PTransform<PCollection<T>, PCollection<BigQueryDeadLetter<T>>> writeUnboundedToBigQuery(
          IoIdentifier<T> id, BigQueryTable<T> table) {
    return writeUnboundedToBigQuery(id, table, StorageWriteConfiguration.defaults());
  }

  /**
   * Appends to a table through the Storage Write API, and gives the rows that were refused, in the
   * global window. Write them somewhere: otherwise they are lost, and under a harness the first of
   * them fails the job. A bounded collection works too.
   */
  public static <T>
      PTransform<PCollection<T>, PCollection<BigQueryDeadLetter<T>>> writeUnboundedToBigQuery(
          IoIdentifier<T> id, BigQueryTable<T> table, StorageWriteConfiguration configuration) {
    return new AppendTransform<>(id, table.tableName(), configuration);
  }
}
