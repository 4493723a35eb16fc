/** Projected and Hodge–Matérn kernels for tangent vector fields. */
@NullMarked
package dev.beltrami.vectorfields;

import org.jspecify.annotations.NullMarked;
