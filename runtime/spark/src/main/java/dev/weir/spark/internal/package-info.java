/** Shared with the Spark harness. Not for users: it changes without notice. */
@NullMarked
package dev.weir.spark.internal;

import org.jspecify.annotations.NullMarked;
