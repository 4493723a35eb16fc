/** Sums and products of kernels. */
@NullMarked
package dev.beltrami.covariance.internal.composite;

import org.jspecify.annotations.NullMarked;
