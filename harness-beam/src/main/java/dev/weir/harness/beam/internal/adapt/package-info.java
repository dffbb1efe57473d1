/** Beam's, Avro's and Joda's types as neutral values. Not for users. */
@NullMarked
package dev.weir.harness.beam.internal.adapt;

import org.jspecify.annotations.NullMarked;
