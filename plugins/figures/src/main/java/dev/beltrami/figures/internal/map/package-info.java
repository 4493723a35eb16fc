/** Projections, graticules, coasts and borders. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.map;

import org.jspecify.annotations.NullMarked;
