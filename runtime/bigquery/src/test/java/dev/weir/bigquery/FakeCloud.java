package dev.weir.bigquery;

import com.google.api.services.bigquery.model.JobConfigurationQuery;
import com.google.api.services.bigquery.model.JobReference;
import com.google.api.services.bigquery.model.JobStatistics;
import com.google.api.services.bigquery.model.JobStatistics2;
import com.google.api.services.bigquery.model.Table;
import com.google.api.services.bigquery.model.TableReference;
import com.google.api.services.bigquery.model.TableRow;
import com.google.api.services.bigquery.model.TableSchema;
import com.google.cloud.bigquery.storage.v1.AvroRows;
import com.google.cloud.bigquery.storage.v1.AvroSchema;
import com.google.cloud.bigquery.storage.v1.CreateReadSessionRequest;
import com.google.cloud.bigquery.storage.v1.ReadRowsRequest;
import com.google.cloud.bigquery.storage.v1.ReadRowsResponse;
import com.google.cloud.bigquery.storage.v1.ReadSession;
import com.google.cloud.bigquery.storage.v1.ReadStream;
import com.google.cloud.bigquery.storage.v1.SplitReadStreamRequest;
import com.google.cloud.bigquery.storage.v1.SplitReadStreamResponse;
import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.extensions.gcp.auth.NoopCredentialFactory;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryOptions;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryServices;
import org.apache.beam.sdk.io.gcp.testing.FakeBigQueryServices;
import org.apache.beam.sdk.io.gcp.testing.FakeDatasetService;
import org.apache.beam.sdk.io.gcp.testing.FakeJobService;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PInput;
import org.apache.beam.sdk.values.POutput;

/** Beam's fake BigQuery services. Their state is static, so users hold the lock of this name. */
final class FakeCloud {
  static final String LOCK = "Beam's fake BigQuery";
  static final String PROJECT = "test-project";
  static final List<String> QUERIES = new CopyOnWriteArrayList<>();
  static final List<ReadSession> SESSIONS = new CopyOnWriteArrayList<>();

  final FakeDatasetService datasets = new FakeDatasetService();
  final FakeBigQueryServices services =
      new FakeBigQueryServices().withDatasetService(datasets).withJobService(new FakeJobService());

  FakeCloud() throws Exception {
    FakeDatasetService.setUp();
    QUERIES.clear();
    SESSIONS.clear();
    datasets.createDataset(PROJECT, "data", "EU", "", null);
  }

  static Pipeline pipeline(Path temp) throws IOException {
    BigQueryOptions options = PipelineOptionsFactory.as(BigQueryOptions.class);
    options.setCredentialFactoryClass(NoopCredentialFactory.class);
    options.setGcpCredential(NoopCredentialFactory.fromOptions(options).getCredential());
    options.setProject(PROJECT);
    options.setTempLocation(temp.toString());
    return Pipeline.create(options);
  }

  <I extends PInput, O extends POutput> PTransform<I, O> serve(PTransform<I, O> transform) {
    return ((ConnectorTransform<?, I, O>) transform).withServices(services);
  }

  void createTable(String name, TableSchema schema) throws IOException {
    datasets.createTable(table(name, schema));
  }

  static Table table(String name, TableSchema schema) {
    return new Table()
        .setTableReference(
            new TableReference().setProjectId(PROJECT).setDatasetId("data").setTableId(name))
        .setSchema(schema)
        .setNumBytes(1L);
  }

  void answerQueries(TableSchema schema, TableRow... rows) throws IOException {
    services.withJobService(
        new Queries(
            FakeBigQueryServices.encodeQueryResult(table("result", schema), List.of(rows))));
  }

  void answerReads(GenericRecord row) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    new GenericDatumWriter<GenericRecord>(row.getSchema()).write(row, encoder);
    services.withStorageClient(new Storage(row.getSchema().toString(), bytes.toByteArray()));
  }

  /** Beam's fake takes the query's text for its encoded result. */
  private static final class Queries extends FakeJobService {
    private final String result;

    Queries(String result) {
      this.result = result;
    }

    @Override
    public JobStatistics dryRunQuery(String project, JobConfigurationQuery query, String location) {
      return new JobStatistics().setQuery(new JobStatistics2().setTotalBytesProcessed(1L));
    }

    @Override
    public void startQueryJob(JobReference job, JobConfigurationQuery query) {
      QUERIES.add(
          "legacy=%s %s %s: %s"
              .formatted(
                  query.getUseLegacySql(),
                  query.getPriority(),
                  job.getLocation(),
                  query.getQuery()));
      super.startQueryJob(job, query.clone().setQuery(result));
    }
  }

  private record Storage(String schema, byte[] row)
      implements BigQueryServices.StorageClient, Serializable {
    @Override
    public ReadSession createReadSession(CreateReadSessionRequest request) {
      SESSIONS.add(request.getReadSession());
      return request.getReadSession().toBuilder()
          .setAvroSchema(AvroSchema.newBuilder().setSchema(schema))
          .addStreams(ReadStream.newBuilder().setName("stream"))
          .build();
    }

    @Override
    public BigQueryServices.BigQueryServerStream<ReadRowsResponse> readRows(
        ReadRowsRequest request) {
      AvroRows.Builder rows =
          AvroRows.newBuilder().setSerializedBinaryRows(ByteString.copyFrom(row));
      return new FakeBigQueryServices.FakeBigQueryServerStream<>(
          List.of(ReadRowsResponse.newBuilder().setAvroRows(rows).setRowCount(1).build()));
    }

    @Override
    public BigQueryServices.BigQueryServerStream<ReadRowsResponse> readRows(
        ReadRowsRequest request, String table) {
      return readRows(request);
    }

    @Override
    public SplitReadStreamResponse splitReadStream(SplitReadStreamRequest request) {
      return SplitReadStreamResponse.getDefaultInstance();
    }

    @Override
    public SplitReadStreamResponse splitReadStream(SplitReadStreamRequest request, String table) {
      return splitReadStream(request);
    }

    @Override
    public void close() {}
  }
}
