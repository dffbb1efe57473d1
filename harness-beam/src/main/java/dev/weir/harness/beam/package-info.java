/** Runs a Beam job on the DirectRunner inside a JUnit test. */
@NullMarked
package dev.weir.harness.beam;

import org.jspecify.annotations.NullMarked;
