/** The densities of fractional fields, and where those fields exist. */
@NullMarked
package dev.beltrami.fractional.internal.existence;

import org.jspecify.annotations.NullMarked;
