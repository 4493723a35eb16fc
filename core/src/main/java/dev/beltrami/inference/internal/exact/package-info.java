/** Inference by a Cholesky factorisation of the observations' covariance. */
@NullMarked
package dev.beltrami.inference.internal.exact;

import org.jspecify.annotations.NullMarked;
