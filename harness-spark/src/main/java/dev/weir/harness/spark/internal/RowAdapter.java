package dev.weir.harness.spark.internal;

import dev.weir.harness.internal.adapt.Adapter;
import dev.weir.harness.internal.adapt.Adapters;
import dev.weir.harness.internal.adapt.MisfitException;
import dev.weir.harness.internal.value.Names;
import dev.weir.harness.internal.value.Shape;
import dev.weir.harness.internal.value.Struct;
import dev.weir.harness.internal.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Rows of a known schema. A row with no schema of its own is read by position. */
public final class RowAdapter implements Adapter {
  private final StructType schema;
  private final List<Adapter> columns = new ArrayList<>();
  private final Shape.Fields shape;

  public RowAdapter(StructType schema) {
    List<Shape.Field> fields = new ArrayList<>();
    for (StructField field : schema.fields()) {
      Adapter column = ColumnAdapters.of(field.dataType());
      columns.add(column);
      fields.add(
          new Shape.Field(field.name(), column.shape(), !field.nullable(), List.of(field.name())));
    }
    this.schema = schema;
    this.shape = new Shape.Fields("Row", fields);
  }

  boolean isFor(StructType other) {
    return schema.equals(other);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public Value toValue(Object element) {
    if (!(element instanceof Row row) || !hasTheseColumns(row)) {
      return Adapters.of(Object.class).toValue(element);
    }
    Value[] values = new Value[columns.size()];
    Arrays.setAll(values, i -> columns.get(i).toValueOrNull(row.get(i)));
    return new Struct(shape.layout(), values);
  }

  @SuppressWarnings("ReferenceEquality") // Only a shortcut: nearly all rows share their schema.
  private boolean hasTheseColumns(Row row) {
    StructType own = row.schema();
    if (own == null && row.length() != columns.size()) {
      throw new MisfitException(
          "The row %s has %d values, but the columns are %s"
              .formatted(row, row.length(), Names.list(shape.layout().names())),
          null);
    }
    return own == null || own == schema || shape.layout().names().equals(List.of(own.fieldNames()));
  }

  @Override
  public Object toElement(Value value) {
    if (!(value instanceof Struct struct)) {
      throw new MisfitException(value, shape);
    }
    List<String> names = shape.layout().names();
    for (String given : struct.layout().names()) {
      if (shape.layout().indexOf(given) < 0) {
        throw new MisfitException(
            "There is no column \"%s\". The columns are %s.%s"
                .formatted(given, Names.list(names), Names.didYouMean(given, names)),
            null);
      }
    }
    Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      try {
        values[i] = columns.get(i).toElementOrNull(struct.getOrNull(names.get(i)));
        if (values[i] == null && !schema.fields()[i].nullable()) {
          throw new MisfitException("null does not fit a column that is NOT NULL", null);
        }
      } catch (MisfitException misfit) {
        throw misfit.within(names.get(i));
      }
    }
    return new GenericRowWithSchema(values, schema);
  }
}
