package dev.weir.bigquery.internal;

import dev.weir.IoIdentifier;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import dev.weir.internal.Types;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A record type as BigQuery columns. A row is a map from column name to value. */
public final class RecordMapping<T> {
  private static final Map<Type, RecordMapping<?>> KNOWN = new ConcurrentHashMap<>();

  private final String name;
  private final Constructor<?> constructor;
  private final List<ComponentMapping> components = new ArrayList<>();
  private final List<Column> columns;

  RecordMapping(Type type, boolean inSnakeCase, List<Class<?>> enclosing) {
    Class<?> raw = Types.raw(type);
    name = Types.simpleName(type);
    if (!raw.isRecord() || raw.getRecordComponents().length == 0) {
      throw new IllegalArgumentException(
          "A BigQuery row must be a record with a component for each column, and "
              + name
              + " is not.");
    } else if (enclosing.contains(raw)) {
      throw new IllegalArgumentException(
          name + " contains itself, which a BigQuery STRUCT cannot.");
    }
    List<Class<?>> path = new ArrayList<>(enclosing);
    path.add(raw);
    boolean snakeCase = inSnakeCase || raw.isAnnotationPresent(SnakeCaseColumns.class);
    List<Column> found = new ArrayList<>();
    for (RecordComponent component : raw.getRecordComponents()) {
      ComponentMapping mapping = new ComponentMapping(type, component, snakeCase, path);
      if (Column.find(found, mapping.column().name()).isPresent()) {
        throw new IllegalArgumentException(
            "%s has two components for the column %s; BigQuery ignores case. Give one a @ColumnName."
                .formatted(name, mapping.column().name()));
      }
      components.add(mapping);
      found.add(mapping.column());
    }
    columns = List.copyOf(found);
    constructor = canonicalConstructor(raw);
  }

  @SuppressWarnings("unchecked") // An identifier ties its type to T.
  public static <T> RecordMapping<T> of(IoIdentifier<T> id) {
    return (RecordMapping<T>)
        KNOWN.computeIfAbsent(id.type(), type -> new RecordMapping<>(type, false, List.of()));
  }

  public List<Column> columns() {
    return columns;
  }

  /** The columns that a read of these fields fills; all of them if no field is named. */
  public List<Column> columns(List<String> selectedFields) {
    return selectedFields.isEmpty() ? columns : Column.select(columns, selectedFields, name);
  }

  /** Throws a {@link ColumnException} if BigQuery cannot hold a value. */
  public Map<String, @Nullable Object> toRow(T record) {
    Map<String, @Nullable Object> row = Column.newRow();
    for (ComponentMapping component : components) {
      try {
        row.put(component.column().name(), component.toColumn(record));
      } catch (IllegalArgumentException e) {
        throw ColumnException.in(component.column().name(), e);
      }
    }
    return row;
  }

  /** The record of a row whose columns have passed {@link #checkReadable}. */
  @SuppressWarnings("unchecked") // The constructor is T's.
  public T fromRow(Map<?, ?> row) {
    @Nullable Object[] arguments = new Object[components.size()];
    for (int i = 0; i < arguments.length; i++) {
      String column = columns.get(i).name();
      try {
        arguments[i] = components.get(i).toJava(row.get(column));
      } catch (IllegalArgumentException e) {
        throw ColumnException.in(column, e);
      }
    }
    try {
      return (T) constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "The constructor of %s refused the row %s: %s".formatted(name, row, e.getCause()),
          e.getCause());
    }
  }

  /**
   * Throws a {@link ColumnException} unless rows of {@code source} can fill this record.
   *
   * @param wanted those of this record's columns that are to be filled
   */
  public void checkReadable(List<Column> source, List<Column> wanted) {
    for (ComponentMapping component : components) {
      try {
        component.checkReadable(source, wanted);
      } catch (IllegalArgumentException e) {
        throw ColumnException.in(component.column().name(), e);
      }
    }
  }

  private static Constructor<?> canonicalConstructor(Class<?> record) {
    try {
      Constructor<?> constructor =
          record.getDeclaredConstructor(
              Stream.of(record.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor;
    } catch (NoSuchMethodException impossible) {
      throw new AssertionError("Every record has a canonical constructor", impossible);
    }
  }
}
