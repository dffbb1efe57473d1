package dev.weir.beam.internal;

import java.util.function.Function;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.jspecify.annotations.Nullable;

/**
 * How one Java type is held in a Beam row. The functions never see null.
 *
 * @param absent what a null field is read as
 */
record FieldMapping(
    FieldType type,
    Function<Object, @Nullable Object> to,
    Function<Object, @Nullable Object> from,
    @Nullable Object absent) {

  static FieldMapping same(FieldType type) {
    return new FieldMapping(type, value -> value, value -> value, null);
  }

  @SuppressWarnings("unchecked") // A mapping is only applied to values of the type it was made for.
  static <J, F> FieldMapping of(FieldType type, Function<J, F> to, Function<F, J> from) {
    return new FieldMapping(
        type, value -> to.apply((J) value), field -> from.apply((F) field), null);
  }

  FieldMapping nullable() {
    return new FieldMapping(type.withNullable(true), to, from, absent);
  }

  @Nullable Object toField(@Nullable Object value) {
    return value == null ? null : to.apply(value);
  }

  @Nullable Object fromField(@Nullable Object field) {
    return field == null ? absent : from.apply(field);
  }
}
