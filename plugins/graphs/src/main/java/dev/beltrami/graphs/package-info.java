/** Weighted graphs as spaces. */
@NullMarked
package dev.beltrami.graphs;

import org.jspecify.annotations.NullMarked;
