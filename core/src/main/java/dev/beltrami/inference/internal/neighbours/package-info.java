/** The max-min order of points on any manifold, and the search for their neighbours. */
@NullMarked
package dev.beltrami.inference.internal.neighbours;

import org.jspecify.annotations.NullMarked;
