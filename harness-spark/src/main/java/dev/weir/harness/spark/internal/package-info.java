/** Services that the harness core loads, and Spark's types as neutral values. Not for users. */
@NullMarked
package dev.weir.harness.spark.internal;

import org.jspecify.annotations.NullMarked;
