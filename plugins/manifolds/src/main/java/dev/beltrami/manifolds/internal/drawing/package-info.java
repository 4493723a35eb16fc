/** Curves and surfaces to draw on. */
@NullMarked
package dev.beltrami.manifolds.internal.drawing;

import org.jspecify.annotations.NullMarked;
