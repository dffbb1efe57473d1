package dev.weir.harness.spark;

import java.util.List;
import org.apache.spark.sql.types.StructType;
import org.assertj.core.api.AssertProvider;

/** The schema of an output or a dataset. Pass it to AssertJ's {@code assertThat}. */
public final class CapturedSchema implements AssertProvider<SchemaAssert> {
  private final String owner;
  private final List<StructType> schemas;

  CapturedSchema(String owner, List<StructType> schemas) {
    this.owner = owner;
    this.schemas = schemas;
  }

  @Override
  public SchemaAssert assertThat() {
    return new SchemaAssert(this, false);
  }

  /** One for each write that differed from the others. */
  List<StructType> schemas() {
    return schemas;
  }

  @Override
  public String toString() {
    return "The schema of " + owner;
  }
}
