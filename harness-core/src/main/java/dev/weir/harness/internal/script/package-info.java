/** The steps of a streaming input. Not for users. */
@NullMarked
package dev.weir.harness.internal.script;

import org.jspecify.annotations.NullMarked;
