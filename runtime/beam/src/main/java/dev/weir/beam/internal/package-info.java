/** Shared between Weir's modules. Not for users: anything here may change. */
@NullMarked
package dev.weir.beam.internal;

import org.jspecify.annotations.NullMarked;
