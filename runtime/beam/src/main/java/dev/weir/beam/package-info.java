/** What a Beam job needs to be testable: named inputs and outputs, and schemas for records. */
@NullMarked
package dev.weir.beam;

import org.jspecify.annotations.NullMarked;
