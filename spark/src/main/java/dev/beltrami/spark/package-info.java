/** Fits and predictions on the rows of an Apache Spark DataFrame. */
@NullMarked
package dev.beltrami.spark;

import org.jspecify.annotations.NullMarked;
