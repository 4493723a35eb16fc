/** Where the vertices of a graph are drawn. */
@NullMarked
package dev.beltrami.graphs.internal.layout;

import org.jspecify.annotations.NullMarked;
