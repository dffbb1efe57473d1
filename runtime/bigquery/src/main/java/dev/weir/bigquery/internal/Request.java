package dev.weir.bigquery.internal;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one call of the connector asks of BigQuery. */
public sealed interface Request extends Serializable {
  /** A query job. */
  record Query(String sql) implements Request {}

  /**
   * A read through the Storage Read API.
   *
   * @param restriction empty for all rows
   * @param fields empty for all columns
   */
  record Read(TableName table, String restriction, List<String> fields) implements Request {}

  /**
   * A batch load.
   *
   * @param partition null for the whole table
   */
  record Load(TableName table, @Nullable PartitionId partition, boolean truncate)
      implements Request {}

  /** Appends through the Storage Write API. */
  record Append(TableName table) implements Request {}
}
