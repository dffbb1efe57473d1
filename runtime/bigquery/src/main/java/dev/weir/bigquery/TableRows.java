package dev.weir.bigquery;

import com.google.api.services.bigquery.model.TableRow;
import dev.weir.IoIdentifier;
import dev.weir.bigquery.internal.ColumnException;
import dev.weir.bigquery.internal.RecordMapping;
import dev.weir.internal.ErrorFacts;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.jspecify.annotations.Nullable;

/** Turns the job's records into the JSON rows that load jobs and Beam's Storage sink both take. */
final class TableRows<T> implements SerializableFunction<T, TableRow> {
  private static final long serialVersionUID = 1L;

  private final IoIdentifier<T> id;

  TableRows(IoIdentifier<T> id) {
    this.id = id;
  }

  @Override
  public TableRow apply(T record) {
    TableRow row = new TableRow();
    // TableRow.set would take a column named "f" for its own list of cells.
    row.getUnknownKeys().putAll(object(storable(record)));
    return row;
  }

  Map<String, @Nullable Object> storable(T record) {
    try {
      return RecordMapping.of(id).toRow(record);
    } catch (ColumnException e) {
      throw new IllegalArgumentException(
          "BigQuery cannot store a row of %s. %s. The row: %s"
              .formatted(id, e.getMessage(), ErrorFacts.describeInput(record)),
          e);
    }
  }

  private static Map<String, Object> object(Map<?, ?> row) {
    Map<String, Object> json = new LinkedHashMap<>();
    row.forEach(
        (name, value) -> {
          if (value != null) {
            json.put((String) name, json(value));
          }
        });
    return json;
  }

  private static Object json(Object value) {
    if (value instanceof Map<?, ?> struct) {
      return object(struct);
    } else if (value instanceof List<?> elements) {
      return elements.stream().map(TableRows::json).toList();
    } else if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    } else if (value instanceof BigDecimal number) {
      return number.toPlainString();
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    } else if (value instanceof Boolean
        || (value instanceof Double number && Double.isFinite(number))) {
      return value;
    }
    // As text, an INT64 keeps all its digits and a FLOAT64 can be NaN or infinite.
    return value.toString();
  }
}
