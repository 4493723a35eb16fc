/** Turns the columns of a table into points and covariates, and points back into columns. */
@NullMarked
package dev.beltrami.data.internal.table;

import org.jspecify.annotations.NullMarked;
