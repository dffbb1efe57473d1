/** What a job shares with its tests: names for inputs and outputs, and dead letters. */
@NullMarked
package dev.weir;

import org.jspecify.annotations.NullMarked;
