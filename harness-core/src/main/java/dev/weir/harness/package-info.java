/** Runs a job inside a JUnit test: start at {@link dev.weir.harness.PipelineTest}. */
@NullMarked
package dev.weir.harness;

import org.jspecify.annotations.NullMarked;
