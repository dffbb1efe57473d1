package dev.weir.spark.internal;

import dev.weir.internal.Types;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.JavaTypeInference;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoder;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders.EncoderField;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/** Derives a Spark encoder from a Java type. */
public final class TypeEncoders {
  private static final Set<Class<?>> NATIVE =
      Set.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          String.class,
          byte[].class,
          BigDecimal.class,
          BigInteger.class,
          Instant.class,
          LocalDate.class,
          LocalDateTime.class,
          Duration.class,
          java.sql.Date.class,
          java.sql.Timestamp.class);

  private final Type root;
  private final List<Class<?>> enclosing = new ArrayList<>();

  private TypeEncoders(Type root) {
    this.root = root;
  }

  @SuppressWarnings("unchecked") // The caller ties T to the type.
  public static <T> Encoder<T> of(Type type) {
    return (Encoder<T>) new TypeEncoders(type).encoder(type, Types.simpleName(type));
  }

  private AgnosticEncoder<?> encoder(Type type, String path) {
    Class<?> raw = Types.raw(type);
    if (!Types.isConcrete(type) || (type == raw && raw.getTypeParameters().length > 0)) {
      throw refusal(
          path,
          type,
          "whose type arguments are unknown. Spell them out; for the row type itself, use a"
              + " GenericType");
    } else if (raw == char.class) {
      throw refusal(path, type, "which Spark has no column for. Use Character or String");
    } else if (NATIVE.contains(Types.boxed(raw))) {
      return JavaTypeInference.encoderFor(type);
    } else if (TextCodec.handles(raw) || (raw.isEnum() && isHidden(raw))) {
      AgnosticEncoder<String> text = JavaTypeInference.encoderFor(String.class);
      return new AgnosticEncoders.TransformingEncoder<Object, String>(
          tag(nameable(raw)), text, new TextCodec.Provider(raw), true);
    } else if (raw.isArray() && isHidden(raw)) {
      throw refusal(path, type, "whose elements' class is not public. Make it so, or use a List");
    } else if (raw.isArray()) {
      AgnosticEncoder<?> element = encoder(raw.getComponentType(), path + "[]");
      return new AgnosticEncoders.ArrayEncoder<>(element, element.nullable());
    } else if (raw == List.class || raw == Set.class) {
      AgnosticEncoder<?> element = encoder(Types.argument(type, raw, 0), path + "[]");
      return new AgnosticEncoders.IterableEncoder<>(tag(raw), element, true, false);
    } else if (raw == Map.class) {
      return new AgnosticEncoders.MapEncoder<>(
          tag(raw),
          encoder(Types.argument(type, raw, 0), path + "[key]"),
          encoder(Types.argument(type, raw, 1), path + "[value]"),
          true);
    } else if (raw == Row.class) {
      throw refusal(
          path,
          type,
          "whose columns are unknown. Give its StructType to SparkIo.read, or use"
              + " Encoders.row(schema)");
    } else if (!raw.isEnum() && !raw.isRecord() && !isBean(raw)) {
      throw refusal(
          path,
          type,
          "which has no column type. Use a record, bean, enum, List, Set, Map, array, primitive,"
              + " String, BigDecimal, UUID or java.time type, and null for an absent value");
    } else if (!raw.isRecord() && isHidden(raw)) {
      throw refusal(path, type, "which is not public. Spark's generated code needs it to be");
    }
    return raw.isRecord() ? record(type, path) : enumOrBean(type, path);
  }

  private AgnosticEncoder<?> record(Type type, String path) {
    Class<?> raw = Types.raw(type);
    if (enclosing.contains(raw) && (type == raw || enclosing.size() > 32)) {
      throw refusal(path, type, "which contains itself. A Spark schema cannot be recursive");
    }
    enclosing.add(raw);
    List<EncoderField> fields = new ArrayList<>();
    for (RecordComponent component : raw.getRecordComponents()) {
      String name = component.getName();
      AgnosticEncoder<?> field =
          encoder(Types.resolve(type, component.getGenericType()), path + "." + name);
      fields.add(
          new EncoderField(
              name, field, field.nullable(), Metadata.empty(), Option.empty(), Option.empty()));
    }
    enclosing.remove(enclosing.size() - 1);
    if (needsReflection(raw)) {
      return ReflectiveRecordEncoder.of(raw, nameable(raw), fields);
    }
    return new AgnosticEncoders.ProductEncoder<>(
        tag(raw), CollectionConverters.asScala(fields).toList(), Option.empty());
  }

  private AgnosticEncoder<?> enumOrBean(Type type, String path) {
    AgnosticEncoder<?> encoder = JavaTypeInference.encoderFor(type);
    rejectEmptyStructs(encoder.dataType(), path);
    return encoder;
  }

  /** Spark's bean encoder silently gives no columns to a record, and so loses its data. */
  private void rejectEmptyStructs(DataType type, String path) {
    if (type instanceof ArrayType array) {
      rejectEmptyStructs(array.elementType(), path + "[]");
    } else if (type instanceof MapType map) {
      rejectEmptyStructs(map.keyType(), path + "[key]");
      rejectEmptyStructs(map.valueType(), path + "[value]");
    } else if (type instanceof StructType struct) {
      if (struct.fields().length == 0) {
        throw refusal(
            path
                + " has no bean properties, so its data would be lost. A bean cannot hold a"
                + " record: make both records, or both beans");
      }
      Arrays.stream(struct.fields())
          .forEach(field -> rejectEmptyStructs(field.dataType(), path + "." + field.name()));
    }
  }

  /** Whether generated code, which lives in Spark's package, cannot name the type. */
  private static boolean isHidden(Class<?> type) {
    return !Modifier.isPublic(type.getModifiers());
  }

  /** Never {@code Object}: a union would take a dataset of that for a data frame. */
  private static Class<?> nameable(Class<?> type) {
    return isHidden(type) ? type.getSuperclass() : type;
  }

  private static boolean needsReflection(Class<?> record) {
    // Spark's interpreter finds a generic constructor only if every enclosing class is public.
    boolean generic = record.getTypeParameters().length > 0;
    return isHidden(record)
        || (generic && record.getEnclosingClass() != null)
        || Arrays.stream(record.getRecordComponents()).anyMatch(part -> isHidden(part.getType()));
  }

  private static boolean isBean(Class<?> type) {
    return !type.getName().startsWith("java.")
        && !Modifier.isAbstract(type.getModifiers())
        && Arrays.stream(type.getDeclaredConstructors()).anyMatch(c -> c.getParameterCount() == 0);
  }

  private static ClassTag<Object> tag(Class<?> type) {
    return ClassTag.apply(type);
  }

  private IllegalArgumentException refusal(String path, Type type, String reason) {
    String name = Types.simpleName(type);
    return refusal((path.equals(name) ? "it" : path) + " is of type " + name + ", " + reason);
  }

  private IllegalArgumentException refusal(String reason) {
    return new IllegalArgumentException(
        "No Spark encoder for " + Types.simpleName(root) + ": " + reason + ".");
  }
}
