/** A typed BigQuery connector for Beam, with records in and out. */
@NullMarked
package dev.weir.bigquery;

import org.jspecify.annotations.NullMarked;
