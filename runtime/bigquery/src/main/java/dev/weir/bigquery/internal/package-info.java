/** Shared between the connector and its harness. Not for users: it may change in any release. */
@NullMarked
package dev.weir.bigquery.internal;

import org.jspecify.annotations.NullMarked;
