/** Shared by Weir's modules. Not for users: it changes without notice. */
@NullMarked
package dev.weir.internal;

import org.jspecify.annotations.NullMarked;
