package dev.weir.beam.internal;

import dev.weir.IoIdentifier;
import dev.weir.internal.Types;
import java.lang.reflect.Type;
import java.util.Optional;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.CannotProvideCoderException;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.schemas.NoSuchSchemaException;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/** Finds coders where Beam itself would: in the pipeline's own registries. */
public final class Coders {
  private Coders() {}

  @SuppressWarnings("unchecked") // An identifier ties its type to T.
  public static <T> TypeDescriptor<T> descriptor(IoIdentifier<T> id) {
    return (TypeDescriptor<T>) descriptor(id.type());
  }

  private static TypeDescriptor<?> descriptor(Type type) {
    return type instanceof Class<?> ? TypeDescriptor.of(Types.raw(type)) : TypeDescriptor.of(type);
  }

  /** The type's schema coder if it has a schema, or else its registered coder. */
  public static <T> Optional<Coder<T>> infer(Pipeline pipeline, TypeDescriptor<T> type) {
    try {
      return Optional.of(pipeline.getSchemaRegistry().getSchemaCoder(type));
    } catch (NoSuchSchemaException noSchema) {
      try {
        return Optional.of(pipeline.getCoderRegistry().getCoder(type));
      } catch (CannotProvideCoderException noCoder) {
        return Optional.empty();
      }
    }
  }

  /** Whether a field is or contains bytes, which {@code equals} may compare by identity. */
  public static boolean holdsBytes(Schema.@Nullable FieldType type) {
    if (type == null) {
      return false;
    }
    Schema row = type.getRowSchema();
    return type.getTypeName() == Schema.TypeName.BYTES
        || holdsBytes(type.getCollectionElementType())
        || holdsBytes(type.getMapKeyType())
        || holdsBytes(type.getMapValueType())
        || (row != null && row.getFields().stream().anyMatch(field -> holdsBytes(field.getType())));
  }
}
