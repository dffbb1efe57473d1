/** Runs a Spark job on a real SparkSession inside a JUnit test. */
@NullMarked
package dev.weir.harness.spark;

import org.jspecify.annotations.NullMarked;
