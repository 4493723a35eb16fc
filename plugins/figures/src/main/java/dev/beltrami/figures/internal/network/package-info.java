/** Pictures of graphs. */
@NullMarked
package dev.beltrami.figures.internal.network;

import org.jspecify.annotations.NullMarked;
