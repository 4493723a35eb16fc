/** Reads delimited text: its encoding, separator, header and the types of its columns. */
@NullMarked
package dev.beltrami.data.internal.csv;

import org.jspecify.annotations.NullMarked;
