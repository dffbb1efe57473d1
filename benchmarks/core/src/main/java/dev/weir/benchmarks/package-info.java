/** Measures fixtures and comparison, and holds what all benchmarks share. */
@NullMarked
package dev.weir.benchmarks;

import org.jspecify.annotations.NullMarked;
