/** Reads and rewires a pipeline's transforms before it runs. Not for users. */
@NullMarked
package dev.weir.harness.beam.internal.graph;

import org.jspecify.annotations.NullMarked;
