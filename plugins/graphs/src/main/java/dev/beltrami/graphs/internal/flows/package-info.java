/** Oriented edges and triangles, and the Hodge decomposition of flows on them. */
@NullMarked
package dev.beltrami.graphs.internal.flows;

import org.jspecify.annotations.NullMarked;
