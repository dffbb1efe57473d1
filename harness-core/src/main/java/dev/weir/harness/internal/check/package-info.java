/** The checks behind the assertions, and their messages. Not for users. */
@NullMarked
package dev.weir.harness.internal.check;

import org.jspecify.annotations.NullMarked;
