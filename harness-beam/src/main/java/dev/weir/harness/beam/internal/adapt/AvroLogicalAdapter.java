package dev.weir.harness.beam.internal.adapt;

import dev.weir.harness.internal.adapt.Adapter;
import dev.weir.harness.internal.adapt.Adapters;
import dev.weir.harness.internal.adapt.MisfitException;
import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Value;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Conversion;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericFixed;
import org.jspecify.annotations.Nullable;

/** A date, time or decimal, which a generic record holds as a number or as bytes. */
record AvroLogicalAdapter(Schema schema, Conversion<?> conversion, Adapter converted)
    implements Adapter {
  private static final List<Conversion<?>> CONVERSIONS =
      List.of(
          new Conversions.DecimalConversion(),
          new TimeConversions.DateConversion(),
          new TimeConversions.TimeMillisConversion(),
          new TimeConversions.TimeMicrosConversion(),
          new TimeConversions.TimestampMillisConversion(),
          new TimeConversions.TimestampMicrosConversion(),
          new TimeConversions.LocalTimestampMillisConversion(),
          new TimeConversions.LocalTimestampMicrosConversion());

  static @Nullable Adapter forSchema(Schema schema) {
    LogicalType logical = schema.getLogicalType();
    for (Conversion<?> conversion : CONVERSIONS) {
      if (logical != null && conversion.getLogicalTypeName().equals(logical.getName())) {
        return new AvroLogicalAdapter(
            schema, conversion, Adapters.of(conversion.getConvertedType()));
      }
    }
    return null;
  }

  @Override
  public Shape shape() {
    return converted.shape();
  }

  @Override
  public Value toValue(Object element) {
    Object raw = element instanceof ByteBuffer bytes ? bytes.duplicate() : element;
    boolean stored =
        switch (schema.getType()) {
          case INT -> raw instanceof Integer;
          case LONG -> raw instanceof Long;
          default -> raw instanceof ByteBuffer || raw instanceof GenericFixed;
        };
    return converted.toValue(
        stored
            ? Conversions.convertToLogicalType(raw, schema, schema.getLogicalType(), conversion)
            : element);
  }

  @Override
  public Object toElement(Value value) {
    Object element = converted.toElement(value);
    try {
      Object raw =
          Conversions.convertToRawType(element, schema, schema.getLogicalType(), conversion);
      if (toValue(raw).equals(converted.toValue(element))) {
        return raw;
      }
      throw new MisfitException(element + " is finer than " + schema + " can hold", null);
    } catch (AvroRuntimeException | ArithmeticException tooLarge) {
      throw new MisfitException(element + " does not fit " + schema, tooLarge);
    }
  }
}
