/** What lives as long as one test: its settings, resources and closing checks. Not for users. */
@NullMarked
package dev.weir.harness.internal.scope;

import org.jspecify.annotations.NullMarked;
