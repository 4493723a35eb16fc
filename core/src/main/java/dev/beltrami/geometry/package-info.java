/** Manifolds, their points, and the capabilities through which kernels and figures see them. */
@NullMarked
package dev.beltrami.geometry;

import org.jspecify.annotations.NullMarked;
