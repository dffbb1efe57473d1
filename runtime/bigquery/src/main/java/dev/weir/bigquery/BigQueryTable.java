package dev.weir.bigquery;

import dev.weir.bigquery.internal.TableName;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows are records of type {@code T}.
 *
 * @param <T> the type of a row
 */
@SuppressWarnings("UnusedTypeParameter") // It ties the table to an identifier at compile time.
public final class BigQueryTable<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TableName name;

  private BigQueryTable(TableName name) {
    this.name = name;
  }

  /**
   * The table {@code dataset.table} in the job's project, or {@code project.dataset.table}, or
   * {@code project:dataset.table}.
   *
   * @throws IllegalArgumentException if BigQuery does not allow the name
   */
  public static <T> BigQueryTable<T> of(String name) {
    return new BigQueryTable<>(TableName.parse(name));
  }

  /** The name with dots between its parts. It holds nothing that needs escaping in backticks. */
  public String name() {
    return name.toString();
  }

  TableName tableName() {
    return name;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BigQueryTable<?> table && name.equals(table.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }
}
