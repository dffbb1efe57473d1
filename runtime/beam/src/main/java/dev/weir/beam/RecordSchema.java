package dev.weir.beam;

import dev.weir.beam.internal.RecordCoder;
import dev.weir.beam.internal.RecordLayout;
import dev.weir.internal.Types;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.schemas.SchemaProvider;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Gives a Java record a Beam schema and a deterministic coder, so that it can be a row or a key:
 * {@code @DefaultSchema(RecordSchema.class) record Hit(...)}.
 *
 * <p>A component may be a primitive or its wrapper, {@code String}, {@code BigDecimal}, {@code
 * BigInteger}, {@code byte[]}, {@code UUID}, an enum, a {@code java.time} value (nanoseconds are
 * kept), a Joda {@code Instant}, another record, or a {@code List}, {@code Set}, {@code Map} or
 * {@code Optional} of these. Any reference may be null. Anything else, and a record that contains
 * itself, is refused with an {@link IllegalArgumentException} that names the component. A generic
 * record has no schema where Beam does not know its type arguments; set its coder there.
 *
 * <p>Beam holds its own floating-point and map fields to be non-deterministic. So a {@code double}
 * or {@code float} is a logical type over its bits, and a map is an array of {@code key}, {@code
 * value} rows in a fixed order. {@link Native} makes the other choice.
 *
 * <p>Clusters compare keys by their bytes, but the DirectRunner uses {@code equals}. Outside the
 * harness, give a key that holds a {@code byte[]} the {@link #coder(Class)}, which sets that right.
 */
public final class RecordSchema implements SchemaProvider {
  private static final long serialVersionUID = 1L;

  /** Called by Beam. */
  public RecordSchema() {}

  /** The deterministic coder of a record, which need not be annotated. */
  public static <T extends Record> SchemaCoder<T> coder(Class<T> type) {
    return coder(TypeDescriptor.of(type));
  }

  /** The deterministic coder of a generic record, which need not be annotated. */
  public static <T extends Record> SchemaCoder<T> coder(TypeDescriptor<T> type) {
    return RecordCoder.create(type, RecordLayout.deterministic(type));
  }

  @Override
  public <T> @Nullable Schema schemaFor(TypeDescriptor<T> type) {
    return Types.isConcrete(type.getType()) ? RecordLayout.deterministic(type).schema() : null;
  }

  @Override
  public <T> SerializableFunction<T, Row> toRowFunction(TypeDescriptor<T> type) {
    return RecordLayout.deterministic(type).toRow();
  }

  @Override
  public <T> SerializableFunction<Row, T> fromRowFunction(TypeDescriptor<T> type) {
    return RecordLayout.deterministic(type).fromRow();
  }

  /**
   * Like {@link RecordSchema}, but with Beam's own {@code DOUBLE}, {@code FLOAT} and {@code MAP}
   * fields, which schema aggregations and schema-aware sinks expect. A record that has such a field
   * cannot then be a key.
   */
  public static final class Native implements SchemaProvider {
    private static final long serialVersionUID = 1L;

    /** Called by Beam. */
    public Native() {}

    @Override
    public <T> @Nullable Schema schemaFor(TypeDescriptor<T> type) {
      return Types.isConcrete(type.getType()) ? RecordLayout.withNativeFields(type).schema() : null;
    }

    @Override
    public <T> SerializableFunction<T, Row> toRowFunction(TypeDescriptor<T> type) {
      return RecordLayout.withNativeFields(type).toRow();
    }

    @Override
    public <T> SerializableFunction<Row, T> fromRowFunction(TypeDescriptor<T> type) {
      return RecordLayout.withNativeFields(type).fromRow();
    }
  }
}
