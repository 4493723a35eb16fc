/** The levels and the heat kernel of a graph's Laplacian. */
@NullMarked
package dev.beltrami.graphs.internal.spectrum;

import org.jspecify.annotations.NullMarked;
