/** Kernels whose length scale depends on the direction. */
@NullMarked
package dev.beltrami.covariance.internal.anisotropy;

import org.jspecify.annotations.NullMarked;
