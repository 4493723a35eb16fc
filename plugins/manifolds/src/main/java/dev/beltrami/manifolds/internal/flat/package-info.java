/** The heat kernels of products of circles and lines. */
@NullMarked
package dev.beltrami.manifolds.internal.flat;

import org.jspecify.annotations.NullMarked;
