package dev.weir.bigquery;

import dev.weir.IoIdentifier;
import dev.weir.bigquery.internal.RecordMapping;
import dev.weir.bigquery.internal.TableName;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryIO;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryOptions;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryServices;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PInput;
import org.apache.beam.sdk.values.POutput;
import org.jspecify.annotations.Nullable;

/** What the connector's four transforms share. */
abstract class ConnectorTransform<T, InputT extends PInput, OutputT extends POutput>
    extends PTransform<InputT, OutputT> {
  final IoIdentifier<T> id;
  private transient @Nullable BigQueryServices services;

  ConnectorTransform(String verb, IoIdentifier<T> id) {
    super(verb + " " + id.name());
    this.id = id;
    // Refuses a type that has no columns now, and not on a worker.
    RecordMapping.of(id);
  }

  /** Runs the production path against Beam's fakes. */
  final ConnectorTransform<T, InputT, OutputT> withServices(BigQueryServices services) {
    this.services = services;
    return this;
  }

  final BigQueryIO.TypedRead<T> newRead(List<String> selectedFields) {
    BigQueryIO.TypedRead<T> read = BigQueryIO.read(new AvroRows<>(id, selectedFields));
    return services == null ? read : read.withTestServices(services);
  }

  /** With no schema of its own, a write can neither create a table nor change one's schema. */
  final BigQueryIO.Write<T> newWrite(Pipeline pipeline, TableName table, String decorator) {
    // Beam looks up a Storage write's schema before it fills in the job's project.
    BigQueryOptions options = pipeline.getOptions().as(BigQueryOptions.class);
    String project = table.project() != null ? table.project() : options.getBigQueryProject();
    String spec =
        new TableName(
                project != null ? project : options.getProject(), table.dataset(), table.table())
            .spec();
    BigQueryIO.Write<T> write =
        BigQueryIO.<T>write()
            .to(spec + decorator)
            .withFormatFunction(new TableRows<>(id))
            .withCreateDisposition(BigQueryIO.Write.CreateDisposition.CREATE_NEVER);
    if (!decorator.isEmpty()) {
      // Beam's check that the table exists would look it up with the decorator in its name.
      write = write.withoutValidation();
    }
    return services == null ? write : write.withTestServices(services);
  }
}
