/** Distances along the edges of a graph. */
@NullMarked
package dev.beltrami.graphs.internal.paths;

import org.jspecify.annotations.NullMarked;
