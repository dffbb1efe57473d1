/** The HTML page that a failed test leaves behind. Not for users. */
@NullMarked
package dev.weir.harness.internal.report;

import org.jspecify.annotations.NullMarked;
