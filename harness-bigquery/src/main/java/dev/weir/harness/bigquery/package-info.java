/** A local BigQuery, which runs a job's SQL and writes on tables that the test fills. */
@NullMarked
package dev.weir.harness.bigquery;

import org.jspecify.annotations.NullMarked;
