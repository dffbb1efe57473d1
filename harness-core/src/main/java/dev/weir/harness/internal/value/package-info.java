/** The neutral values that fixtures, diffs and messages share. Not for users. */
@NullMarked
package dev.weir.harness.internal.value;

import org.jspecify.annotations.NullMarked;
