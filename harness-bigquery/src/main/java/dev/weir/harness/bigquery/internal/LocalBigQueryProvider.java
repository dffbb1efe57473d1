package dev.weir.harness.bigquery.internal;

import dev.weir.harness.internal.scope.ParameterProvider;
import dev.weir.harness.internal.scope.TestScope;

/** Makes a test's {@code LocalBigQuery}, whose constructor is not public. */
public final class LocalBigQueryProvider implements ParameterProvider {
  @Override
  public String typeName() {
    return "dev.weir.harness.bigquery.LocalBigQuery";
  }

  @Override
  public Object get(TestScope scope) {
    try {
      // ZetaSQL's messages need the protobuf library that comes with this class.
      Class.forName(
          "org.apache.beam.sdk.io.gcp.bigquery.BigQueryIO", false, getClass().getClassLoader());
      return scope.constructed(Class.forName(typeName()));
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      throw new IllegalStateException(
          "Cannot create a LocalBigQuery. Is org.apache.beam:beam-sdks-java-io-google-cloud-platform a dependency?",
          e);
    }
  }
}
