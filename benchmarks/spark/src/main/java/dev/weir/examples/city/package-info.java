/** Measures the Spark harness. It is in the city job's package to reach the job's steps. */
@NullMarked
package dev.weir.examples.city;

import org.jspecify.annotations.NullMarked;
