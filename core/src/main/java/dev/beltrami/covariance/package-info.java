/** Kernels, their parameters, and the machinery that turns a spectral density into a kernel. */
@NullMarked
package dev.beltrami.covariance;

import org.jspecify.annotations.NullMarked;
