package dev.weir.harness.spark.internal;

import dev.weir.harness.internal.adapt.Adapter;
import dev.weir.harness.internal.adapt.AdapterProvider;
import dev.weir.harness.internal.adapt.Adapters;
import dev.weir.harness.internal.adapt.MisfitException;
import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import dev.weir.internal.Types;
import java.io.IOException;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.types.variant.Variant;
import org.apache.spark.types.variant.VariantBuilder;
import org.apache.spark.unsafe.types.VariantVal;
import org.jspecify.annotations.Nullable;

/** Adapters for Spark's and Scala's own types. */
public final class SparkAdapters implements AdapterProvider {
  @Override
  public @Nullable Adapter adapterFor(Type type) {
    // By name first, so that Beam tests still run where Spark is not on the classpath.
    Class<?> raw = Types.raw(type);
    boolean theirs =
        raw.getName().startsWith("org.apache.spark.") || raw.getName().startsWith("scala.");
    return theirs ? Loaded.adapterFor(type, raw) : null;
  }

  private static final class Loaded {
    static @Nullable Adapter adapterFor(Type type, Class<?> raw) {
      if (Row.class.isAssignableFrom(raw)) {
        return new AnyRow();
      } else if (raw == VariantVal.class) {
        return Adapters.via(VariantVal.class, String.class, VariantVal::toString, Loaded::variant);
      } else if (raw == scala.math.BigDecimal.class) {
        return Adapters.via(
            scala.math.BigDecimal.class,
            BigDecimal.class,
            scala.math.BigDecimal::bigDecimal,
            scala.math.BigDecimal::exact);
      }
      return ScalaAdapters.forType(type);
    }

    private static VariantVal variant(String json) {
      try {
        Variant parsed = VariantBuilder.parseJson(json, false);
        return new VariantVal(parsed.getValue(), parsed.getMetadata());
      } catch (IOException e) {
        throw new MisfitException("A variant is given as JSON text, which this is not: " + json, e);
      }
    }
  }

  /** Rows whose schema is not known beforehand: each goes by its own. */
  private static final class AnyRow implements Adapter {
    private volatile RowAdapter last = new RowAdapter(new StructType());

    @Override
    public Shape shape() {
      return Shape.ANY;
    }

    @Override
    public Value toValue(Object element) {
      Row row = (Row) element;
      StructType schema = row.schema();
      if (schema == null) {
        Map<String, Value> fields = new LinkedHashMap<>();
        for (int i = 0; i < row.length(); i++) {
          fields.put("_" + (i + 1), Adapters.of(Object.class).toValueOrNull(row.get(i)));
        }
        return Struct.of(fields);
      }
      RowAdapter adapter = last;
      if (!adapter.isFor(schema)) {
        adapter = new RowAdapter(schema);
        last = adapter;
      }
      return adapter.toValue(row);
    }

    @Override
    public Object toElement(Value value) {
      throw new MisfitException(
          "A Spark Row needs a schema, and none is known here. Read the rows as a record, a bean or"
              + " a Map, or stub an input that the job reads with a StructType",
          null);
    }
  }
}
