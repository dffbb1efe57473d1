/** Wires stubs and captures to one run of a job, on any engine. Not for users. */
@NullMarked
package dev.weir.harness.internal.run;

import org.jspecify.annotations.NullMarked;
