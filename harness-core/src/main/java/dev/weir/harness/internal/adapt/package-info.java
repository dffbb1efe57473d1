/** Turns each kind of element into neutral values and back. Not for users. */
@NullMarked
package dev.weir.harness.internal.adapt;

import org.jspecify.annotations.NullMarked;
