/** Compares rows as multisets and says how they differ. Not for users. */
@NullMarked
package dev.weir.harness.internal.compare;

import org.jspecify.annotations.NullMarked;
