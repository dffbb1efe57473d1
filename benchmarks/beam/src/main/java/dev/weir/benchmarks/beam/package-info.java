/** Measures the Beam harness and the composer beside plain Beam. */
@NullMarked
package dev.weir.benchmarks.beam;

import org.jspecify.annotations.NullMarked;
