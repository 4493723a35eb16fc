/** The sums that evaluate a spectral kernel: over levels, or over the times of a heat kernel. */
@NullMarked
package dev.beltrami.covariance.internal.series;

import org.jspecify.annotations.NullMarked;
