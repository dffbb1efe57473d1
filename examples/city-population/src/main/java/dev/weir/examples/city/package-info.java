/** A Spark job that adds up the female and male populations of urban areas. */
@NullMarked
package dev.weir.examples.city;

import org.jspecify.annotations.NullMarked;
