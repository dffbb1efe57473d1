package dev.weir.beam.internal;

import dev.weir.internal.Types;
import java.io.Serializable;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A record type's schema and conversions. Only the type is serialized; a worker redoes the rest.
 */
public final class RecordLayout<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final ClassValue<Map<RecordLayout<?>, FieldMapping>> MAPPINGS =
      new ClassValue<>() {
        @Override
        protected Map<RecordLayout<?>, FieldMapping> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private final Type type;
  private final boolean deterministic;
  private transient @Nullable FieldMapping mapping;

  private RecordLayout(TypeDescriptor<T> descriptor, boolean deterministic) {
    this.type = Types.resolve(Object.class, descriptor.getType());
    this.deterministic = deterministic;
    if (!Types.raw(type).isRecord()) {
      throw new IllegalArgumentException(
          "RecordSchema is for Java records, and "
              + type.getTypeName()
              + " is not one. Use Beam's JavaBeanSchema or JavaFieldSchema for a class.");
    }
  }

  public static <T> RecordLayout<T> deterministic(TypeDescriptor<T> type) {
    return new RecordLayout<>(type, true);
  }

  public static <T> RecordLayout<T> withNativeFields(TypeDescriptor<T> type) {
    return new RecordLayout<>(type, false);
  }

  public Schema schema() {
    return Objects.requireNonNull(mapping().type().getRowSchema());
  }

  public SerializableFunction<T, Row> toRow() {
    return new ToRow<>(this);
  }

  public SerializableFunction<Row, T> fromRow() {
    return new FromRow<>(this);
  }

  boolean holdsBytes() {
    return Coders.holdsBytes(mapping().type());
  }

  private FieldMapping mapping() {
    FieldMapping known = mapping;
    if (known == null) {
      known =
          MAPPINGS
              .get(Types.raw(type))
              .computeIfAbsent(this, key -> new RecordMapper(deterministic).map(type));
      mapping = known;
    }
    return known;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RecordLayout<?> layout
        && type.equals(layout.type)
        && deterministic == layout.deterministic;
  }

  @Override
  public int hashCode() {
    return Objects.hash(type, deterministic);
  }

  private record ToRow<T>(RecordLayout<T> layout) implements SerializableFunction<T, Row> {
    @Override
    public Row apply(@Nullable T value) {
      if (value == null) {
        throw new IllegalArgumentException(
            "A schema coder cannot hold a null "
                + Types.simpleName(layout.type)
                + ". Wrap the coder in NullableCoder.of(...) if rows may be null.");
      }
      return (Row) Objects.requireNonNull(layout.mapping().toField(value));
    }
  }

  private record FromRow<T>(RecordLayout<T> layout) implements SerializableFunction<Row, T> {
    @Override
    @SuppressWarnings("unchecked") // The mapping was built for T.
    public T apply(Row row) {
      return (T) Objects.requireNonNull(layout.mapping().fromField(row));
    }
  }
}
