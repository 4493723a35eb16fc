/** Slices of NetCDF variables, and where their cells lie. */
@NullMarked
package dev.beltrami.data.internal.grid;

import org.jspecify.annotations.NullMarked;
