/** Reruns a job under changes that a cluster may make. Not for users. */
@NullMarked
package dev.weir.harness.internal.shake;

import org.jspecify.annotations.NullMarked;
