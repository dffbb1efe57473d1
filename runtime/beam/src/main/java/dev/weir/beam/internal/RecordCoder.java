package dev.weir.beam.internal;

import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.values.TypeDescriptor;

/**
 * A record's schema coder that compares records by their bytes. Beam's own trusts {@code equals},
 * which for a record with a {@code byte[]} compares the arrays' identities.
 */
public final class RecordCoder<T> extends SchemaCoder<T> {
  private static final long serialVersionUID = 1L;

  private RecordCoder(TypeDescriptor<T> type, RecordLayout<T> layout) {
    super(layout.schema(), type, layout.toRow(), layout.fromRow());
  }

  public static <T> SchemaCoder<T> create(TypeDescriptor<T> type, RecordLayout<T> layout) {
    return layout.holdsBytes()
        ? new RecordCoder<>(type, layout)
        : SchemaCoder.of(layout.schema(), type, layout.toRow(), layout.fromRow());
  }

  @Override
  public boolean consistentWithEquals() {
    return false;
  }
}
