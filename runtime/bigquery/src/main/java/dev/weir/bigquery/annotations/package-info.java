/** How a record's components map to BigQuery columns. */
@NullMarked
package dev.weir.bigquery.annotations;

import org.jspecify.annotations.NullMarked;
