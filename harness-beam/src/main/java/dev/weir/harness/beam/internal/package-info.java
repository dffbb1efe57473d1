/** What other Weir modules and Beam's service loaders reach. Not for users. */
@NullMarked
package dev.weir.harness.beam.internal;

import org.jspecify.annotations.NullMarked;
