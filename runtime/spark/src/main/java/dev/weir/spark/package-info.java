/** What a Spark job ships with: its IO seam, encoders for records, and failure handling. */
@NullMarked
package dev.weir.spark;

import org.jspecify.annotations.NullMarked;
