/** How the rows of a DataFrame become points and observations. */
@NullMarked
package dev.beltrami.spark.internal.rows;

import org.jspecify.annotations.NullMarked;
