/** GoogleSQL on rows in memory, through ZetaSQL. Not for users: it may change in any release. */
@NullMarked
package dev.weir.harness.bigquery.internal;

import org.jspecify.annotations.NullMarked;
