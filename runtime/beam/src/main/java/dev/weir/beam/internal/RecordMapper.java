package dev.weir.beam.internal;

import dev.weir.internal.Types;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderException;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;

/** Works out the {@link FieldMapping} of one record type, component by component. */
final class RecordMapper {
  private final boolean deterministic;
  private final Set<Type> enclosing = new HashSet<>();

  RecordMapper(boolean deterministic) {
    this.deterministic = deterministic;
  }

  FieldMapping map(Type record) {
    return record(record, Types.simpleName(record));
  }

  private FieldMapping component(Type type, String path) {
    Class<?> raw = Types.raw(type);
    FieldMapping mapping = ScalarMappings.find(Types.boxed(raw), deterministic);
    if (!Types.isConcrete(type)) {
      throw refuse(path, type, "Name its type arguments, in a TypeDescriptor if need be.");
    } else if (mapping == null) {
      mapping = composite(type, path);
    }
    return raw.isPrimitive() ? mapping : mapping.nullable();
  }

  private FieldMapping composite(Type type, String path) {
    Class<?> raw = Types.raw(type);
    if (raw.isRecord()) {
      return record(type, path);
    } else if (raw == List.class || raw == Collection.class) {
      FieldMapping item = component(Types.argument(type, raw, 0), path + "[]");
      return FieldMapping.<Collection<?>, Collection<?>>of(
          FieldType.array(item.type()),
          items -> convert(items, item::toField),
          fields -> convert(fields, item::fromField));
    } else if (raw == Set.class) {
      FieldMapping item = component(Types.argument(type, raw, 0), path + "[]");
      Coder<@Nullable Object> order = SchemaCoder.coderForFieldType(item.type());
      return FieldMapping.<Collection<?>, Collection<?>>of(
          FieldType.array(item.type()),
          items -> sorted(convert(items, item::toField), order),
          fields -> new LinkedHashSet<>(convert(fields, item::fromField)));
    } else if (raw == Map.class) {
      FieldMapping key = component(Types.argument(type, raw, 0), path + "[key]");
      FieldMapping value = component(Types.argument(type, raw, 1), path + "[]");
      return deterministic ? sortedEntries(type, key, value) : nativeMap(key, value);
    } else if (raw == Optional.class) {
      FieldMapping value = component(Types.argument(type, raw, 0), path);
      return new FieldMapping(
          value.type(),
          optional -> value.toField(((Optional<?>) optional).orElse(null)),
          field -> Optional.ofNullable(value.fromField(field)),
          Optional.empty());
    }
    throw refuse(
        path,
        type,
        "Use a primitive, String, BigDecimal, byte[], UUID, an enum, a java.time value, a record,"
            + " or a List, Set, Map or Optional of these; or give the record a coder of its own.");
  }

  private FieldMapping record(Type type, String path) {
    if (!enclosing.add(type) || enclosing.size() > 64) {
      throw refuse(path, type, "A Beam schema cannot contain itself; give the record a coder.");
    }
    Class<?> raw = Types.raw(type);
    RecordComponent[] components = raw.getRecordComponents();
    List<FieldMapping> parts = new ArrayList<>();
    Schema.Builder builder = Schema.builder();
    for (RecordComponent component : components) {
      Type partType = Types.resolve(type, component.getGenericType());
      FieldMapping part = component(partType, path + "." + component.getName());
      parts.add(part);
      builder.addField(component.getName(), part.type());
    }
    enclosing.remove(type);
    Schema schema = identified(builder.build(), type);
    RecordAccess access = new RecordAccess(raw, schema, parts);
    return FieldMapping.of(FieldType.row(schema), access::toRow, access::fromRow);
  }

  private FieldMapping sortedEntries(Type type, FieldMapping key, FieldMapping value) {
    Schema entry =
        identified(
            Schema.builder().addField("key", key.type()).addField("value", value.type()).build(),
            type);
    Coder<@Nullable Object> order = SchemaCoder.coderForFieldType(FieldType.row(entry));
    return FieldMapping.<Map<?, ?>, Collection<?>>of(
        FieldType.array(FieldType.row(entry)),
        map -> {
          List<@Nullable Object> rows = new ArrayList<>();
          map.forEach(
              (k, v) ->
                  rows.add(Row.withSchema(entry).attachValues(key.toField(k), value.toField(v))));
          return sorted(rows, order);
        },
        rows -> {
          Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
          for (Object item : rows) {
            Row row = (Row) item;
            map.put(key.fromField(row.getValue(0)), value.fromField(row.getValue(1)));
          }
          return map;
        });
  }

  private static FieldMapping nativeMap(FieldMapping key, FieldMapping value) {
    return FieldMapping.<Map<?, ?>, Map<?, ?>>of(
        FieldType.map(key.type(), value.type()),
        map -> convert(map, key::toField, value::toField),
        map -> convert(map, key::fromField, value::fromField));
  }

  /** Beam generates a coder class per schema id and never frees it, so the id must be stable. */
  private Schema identified(Schema schema, Type type) {
    String identity = type.getTypeName() + deterministic + schema;
    schema.setUUID(UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)));
    return schema;
  }

  private static List<@Nullable Object> convert(
      Collection<?> items, Function<@Nullable Object, @Nullable Object> each) {
    List<@Nullable Object> converted = new ArrayList<>(items.size());
    items.forEach(item -> converted.add(each.apply(item)));
    return converted;
  }

  private static Map<?, ?> convert(
      Map<?, ?> map,
      Function<@Nullable Object, @Nullable Object> key,
      Function<@Nullable Object, @Nullable Object> value) {
    Map<@Nullable Object, @Nullable Object> converted = new LinkedHashMap<>();
    map.forEach((k, v) -> converted.put(key.apply(k), value.apply(v)));
    return converted;
  }

  /** In the order of their bytes, which does not depend on how the collection was filled. */
  private static List<@Nullable Object> sorted(
      List<@Nullable Object> fields, Coder<@Nullable Object> coder) {
    byte[][] encoded = new byte[fields.size()][];
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < encoded.length; i++) {
      try {
        encoded[i] = CoderUtils.encodeToByteArray(coder, fields.get(i));
      } catch (CoderException e) {
        throw new UncheckedIOException(e);
      }
      order.add(i);
    }
    order.sort((a, b) -> Arrays.compareUnsigned(encoded[a], encoded[b]));
    List<@Nullable Object> sorted = new ArrayList<>(encoded.length);
    order.forEach(index -> sorted.add(fields.get(index)));
    return sorted;
  }

  private static IllegalArgumentException refuse(String path, Type type, String remedy) {
    return new IllegalArgumentException(
        "RecordSchema cannot encode " + path + ", of type " + type.getTypeName() + ". " + remedy);
  }

  /** Takes a record apart and puts it together. */
  private static final class RecordAccess {
    private final Schema schema;
    private final List<FieldMapping> parts;
    private final List<Field> fields = new ArrayList<>();
    private final Constructor<?> constructor;

    RecordAccess(Class<?> type, Schema schema, List<FieldMapping> parts) {
      this.schema = schema;
      this.parts = parts;
      try {
        // Fields, as Java serialization does: an overridden accessor may not give back the state.
        for (RecordComponent component : type.getRecordComponents()) {
          fields.add(type.getDeclaredField(component.getName()));
        }
        constructor =
            type.getDeclaredConstructor(
                fields.stream().map(Field::getType).toArray(Class<?>[]::new));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot reach the components of " + type.getName(), e);
      }
      fields.forEach(field -> field.setAccessible(true));
      constructor.setAccessible(true);
    }

    Row toRow(Object record) {
      List<@Nullable Object> values = new ArrayList<>(parts.size());
      try {
        for (int i = 0; i < parts.size(); i++) {
          values.add(parts.get(i).toField(fields.get(i).get(record)));
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("Cannot read " + constructor.getName(), e);
      }
      return Row.withSchema(schema).attachValues(values);
    }

    Object fromRow(Row row) {
      @Nullable Object[] arguments = new Object[parts.size()];
      for (int i = 0; i < arguments.length; i++) {
        // By name: Beam's Convert passes on rows whose fields are in another order.
        Field field = fields.get(i);
        arguments[i] = parts.get(i).fromField(row.getValue(field.getName()));
        if (arguments[i] == null && field.getType().isPrimitive()) {
          throw new IllegalArgumentException(
              constructor.getName()
                  + "."
                  + field.getName()
                  + " is primitive, but the row has null");
        }
      }
      try {
        return constructor.newInstance(arguments);
      } catch (ReflectiveOperationException e) {
        Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
        throw new IllegalArgumentException(
            "The constructor of " + constructor.getName() + " refused a decoded row", cause);
      }
    }
  }
}
