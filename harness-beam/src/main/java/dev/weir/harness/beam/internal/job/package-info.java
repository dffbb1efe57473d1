/** One run of a job: feeding its inputs, capturing its outputs and shaking it. Not for users. */
@NullMarked
package dev.weir.harness.beam.internal.job;

import org.jspecify.annotations.NullMarked;
