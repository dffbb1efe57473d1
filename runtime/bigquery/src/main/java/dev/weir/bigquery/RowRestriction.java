package dev.weir.bigquery;

import dev.weir.bigquery.internal.Literals;
import java.io.Serializable;
import java.time.LocalDate;

/** Which rows a Storage read returns. BigQuery applies it, so other rows never reach the job. */
public sealed interface RowRestriction extends Serializable {
  /** The condition as BigQuery gets it; empty for all rows. */
  String sql();

  /** All rows. */
  record NoRestriction() implements RowRestriction {
    @Override
    public String sql() {
      return "";
    }
  }

  /**
   * The rows that match a condition, written as after {@code WHERE}, without subqueries or
   * aggregates.
   *
   * @param sql the condition
   */
  record SqlRestriction(String sql) implements RowRestriction {
    /** Refuses a blank condition, which would read the whole table. */
    public SqlRestriction {
      if (sql == null || sql.isBlank()) {
        throw new IllegalArgumentException(
            "A SqlRestriction needs a condition. To read all rows, use NoRestriction.");
      }
    }
  }

  /**
   * One day of a table that is partitioned daily by ingestion time.
   *
   * @param day the day, in UTC
   */
  record PartitionDateRestriction(LocalDate day) implements RowRestriction {
    /** Refuses a day that BigQuery cannot hold. */
    public PartitionDateRestriction {
      check(day);
    }

    @Override
    public String sql() {
      return "_PARTITIONDATE = CAST('" + day + "' AS DATE)";
    }
  }

  /**
   * The rows whose TIMESTAMP column falls on a day.
   *
   * @param column the column's name in the table
   * @param day the day, in UTC
   */
  record TimestampColumnRestriction(String column, LocalDate day) implements RowRestriction {
    /** Refuses a blank name, and a day that BigQuery cannot hold. */
    public TimestampColumnRestriction {
      if (column == null || column.isBlank()) {
        throw new IllegalArgumentException("A TimestampColumnRestriction needs a column's name.");
      }
      check(day);
    }

    @Override
    public String sql() {
      return "%s BETWEEN CAST('%s 00:00:00+00' AS TIMESTAMP) AND CAST('%s 23:59:59.999999+00' AS TIMESTAMP)"
          .formatted(Literals.identifier(column), day, day);
    }
  }

  private static void check(LocalDate day) {
    if (day == null || day.getYear() < 1 || day.getYear() > 9999) {
      throw new IllegalArgumentException(
          "A restriction needs a day in the years 1 to 9999, not " + day + ".");
    }
  }
}
