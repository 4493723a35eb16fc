/** Tablesaw's tables and columns, with summaries that skip missing values. */
@NullMarked
package dev.beltrami.data.internal.column;

import org.jspecify.annotations.NullMarked;
