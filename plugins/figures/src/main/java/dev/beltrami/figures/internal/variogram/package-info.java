/** Empirical variograms, beside those that a kernel implies. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.variogram;

import org.jspecify.annotations.NullMarked;
