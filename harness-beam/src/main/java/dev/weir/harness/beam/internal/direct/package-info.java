/** Drives the DirectRunner, and holds all that Weir knows of its insides. Not for users. */
@NullMarked
package dev.weir.harness.beam.internal.direct;

import org.jspecify.annotations.NullMarked;
