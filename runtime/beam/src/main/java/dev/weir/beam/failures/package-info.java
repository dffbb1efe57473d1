/** A chain of Beam steps that sets each failed element aside instead of failing the job. */
@NullMarked
package dev.weir.beam.failures;

import org.jspecify.annotations.NullMarked;
