package dev.weir.bigquery.internal;

import dev.weir.bigquery.annotations.BigNumeric;
import dev.weir.bigquery.annotations.ColumnName;
import dev.weir.internal.Types;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One record component as a column. */
final class ComponentMapping {
  private static final Pattern WORD_START =
      Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

  private final String description;
  private final java.lang.reflect.Method accessor;
  private final Class<?> declared;
  private final Column column;
  private final Scalars.Scalar element;
  private final @Nullable RecordMapping<?> nested;

  ComponentMapping(
      Type owner, RecordComponent component, boolean snakeCase, List<Class<?>> enclosing) {
    Type type = Types.resolve(owner, component.getGenericType());
    description =
        "%s.%s (%s)"
            .formatted(Types.simpleName(owner), component.getName(), Types.simpleName(type));
    accessor = component.getAccessor();
    accessor.setAccessible(true);
    declared = Types.raw(type);
    boolean repeated = declared == List.class || declared == Set.class;
    Type elementType =
        repeated || declared == Optional.class ? Types.argument(type, declared, 0) : type;
    boolean big = component.isAnnotationPresent(BigNumeric.class);
    if (Types.raw(elementType).isRecord()) {
      RecordMapping<Object> struct = new RecordMapping<>(elementType, snakeCase, enclosing);
      nested = struct;
      element =
          new Scalars.Scalar(
              ColumnType.STRUCT, struct::toRow, row -> struct.fromRow((Map<?, ?>) row));
    } else {
      nested = null;
      String name = description;
      element = Scalars.of(Types.raw(elementType), big).orElseThrow(() -> unsupported(name));
    }
    if (big && element.type() != ColumnType.BIGNUMERIC) {
      throw new IllegalArgumentException(
          description + " has @BigNumeric, which is for BigDecimal only.");
    }
    Column.Mode single = declared.isPrimitive() ? Column.Mode.REQUIRED : Column.Mode.NULLABLE;
    column =
        new Column(
            nameOf(component, snakeCase),
            element.type(),
            repeated ? Column.Mode.REPEATED : single,
            nested == null ? List.of() : nested.columns());
  }

  Column column() {
    return column;
  }

  @Nullable Object toColumn(Object record) {
    Object value;
    try {
      value = accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(description + " cannot be read: " + e.getCause(), e);
    }
    if (column.repeated()) {
      return each(value, element.toColumn());
    }
    Object present = value instanceof Optional<?> optional ? optional.orElse(null) : value;
    return present == null ? null : element.toColumn().apply(present);
  }

  @Nullable Object toJava(@Nullable Object value) {
    if (column.repeated()) {
      List<Object> elements = each(value, element.toJava());
      return declared == Set.class
          ? Collections.unmodifiableSet(new LinkedHashSet<>(elements))
          : elements;
    } else if (value == null && declared.isPrimitive()) {
      throw new IllegalArgumentException("it is NULL, which " + description + " cannot hold");
    }
    Object converted = value == null ? null : element.toJava().apply(value);
    return declared == Optional.class ? Optional.ofNullable(converted) : converted;
  }

  /** Checks that {@code source} has this column, unless {@code wanted} leaves it out. */
  void checkReadable(List<Column> source, List<Column> wanted) {
    Optional<Column> selected = Column.find(wanted, column.name());
    if (selected.isEmpty()) {
      if (declared.isPrimitive()) {
        throw new IllegalArgumentException(
            "it is not selected, and " + description + " cannot be null");
      }
      return;
    }
    Column actual =
        Column.find(source, column.name())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "%s needs it, but the columns are: %s%s"
                            .formatted(description, Column.names(source), hint(source))));
    if (source.stream().filter(other -> other.name().equalsIgnoreCase(column.name())).count() > 1) {
      throw new IllegalArgumentException("there are several columns of this name");
    } else if (actual.repeated() != column.repeated()
        || !actual.type().sharesValuesWith(column.type())) {
      throw new IllegalArgumentException(
          "it is %s, but %s needs %s".formatted(actual.sqlType(), description, column.sqlType()));
    } else if (nested != null) {
      nested.checkReadable(actual.fields(), selected.get().fields());
    }
  }

  private String hint(List<Column> source) {
    return Column.find(source, snakeCase(column.name())).isPresent()
        ? ". For snake_case columns, put @SnakeCaseColumns on the record."
        : "";
  }

  /** BigQuery stores a NULL array as an empty one, and refuses NULL inside one. */
  private static List<Object> each(@Nullable Object values, UnaryOperator<Object> convert) {
    List<Object> converted = new ArrayList<>();
    for (Object value : values == null ? List.of() : (Collection<?>) values) {
      if (value == null) {
        throw new IllegalArgumentException("an ARRAY cannot hold NULL");
      }
      converted.add(convert.apply(value));
    }
    return Collections.unmodifiableList(converted);
  }

  private static String nameOf(RecordComponent component, boolean snakeCase) {
    ColumnName explicit = component.getAnnotation(ColumnName.class);
    if (explicit != null) {
      return explicit.value();
    }
    return snakeCase ? snakeCase(component.getName()) : component.getName();
  }

  private static String snakeCase(String name) {
    return WORD_START.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT);
  }

  private static IllegalArgumentException unsupported(String component) {
    return new IllegalArgumentException(
        component
            + " has no BigQuery type. Use a String, enum, UUID, byte[], boolean, whole or floating number, BigDecimal, LocalDate, LocalTime, LocalDateTime, Instant or record, or one List, Set or Optional of these.");
  }
}
