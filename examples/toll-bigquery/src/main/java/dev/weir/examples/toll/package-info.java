/** Toll booth statistics in BigQuery, from a daily job and from a streaming one. */
@NullMarked
package dev.weir.examples.toll;

import org.jspecify.annotations.NullMarked;
