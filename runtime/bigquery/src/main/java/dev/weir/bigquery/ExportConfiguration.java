package dev.weir.bigquery;

import java.io.Serializable;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryIO.TypedRead;
import org.jspecify.annotations.Nullable;

/**
 * Settings of a query whose result is exported to files under the job's {@code --tempLocation}.
 * Each {@code with} method returns a copy.
 */
public final class ExportConfiguration implements Serializable {
  private static final long serialVersionUID = 1L;

  private final @Nullable String location;
  private final @Nullable String tempDataset;
  private final TypedRead.QueryPriority priority;

  private ExportConfiguration(
      @Nullable String location, @Nullable String tempDataset, TypedRead.QueryPriority priority) {
    this.location = location;
    this.tempDataset = tempDataset;
    this.priority = priority;
  }

  /** Batch priority, in the location of the queried tables, through a dataset that Beam creates. */
  public static ExportConfiguration defaults() {
    return new ExportConfiguration(null, null, TypedRead.QueryPriority.BATCH);
  }

  /** Runs the query in a location such as {@code EU}, which saves a dry run to find it. */
  public ExportConfiguration withLocation(String location) {
    if (location == null || !location.matches("[A-Za-z][A-Za-z0-9-]*")) {
      throw new IllegalArgumentException(
          "\"" + location + "\" is not a BigQuery location, such as EU or europe-west1.");
    }
    return new ExportConfiguration(location, tempDataset, priority);
  }

  /**
   * Keeps the result in an existing dataset of the job's project, for a job that may create none.
   */
  public ExportConfiguration withTempDataset(String dataset) {
    if (dataset == null || !dataset.matches("\\w{1,1024}")) {
      throw new IllegalArgumentException(
          "\"" + dataset + "\" is not a dataset's name: use letters, digits and underscores.");
    }
    return new ExportConfiguration(location, dataset, priority);
  }

  /** Runs the query at interactive priority. */
  public ExportConfiguration withInteractivePriority() {
    return new ExportConfiguration(location, tempDataset, TypedRead.QueryPriority.INTERACTIVE);
  }

  <T> TypedRead<T> configure(TypedRead<T> read) {
    TypedRead<T> export =
        read.withMethod(TypedRead.Method.EXPORT)
            .usingStandardSql()
            .withoutResultFlattening()
            .withQueryPriority(priority);
    if (location != null) {
      export = export.withQueryLocation(location);
    }
    return tempDataset == null ? export : export.withQueryTempDataset(tempDataset);
  }
}
