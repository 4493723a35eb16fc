package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.geometry.Covariance;
import org.jspecify.annotations.Nullable;

/** The covariance of the sites, or its derivative in a parameter: a kernel's, plus a diagonal. */
final class SiteCovariance {
  /** Absent from a derivative in the noise. */
  final @Nullable Covariance kernel;

  final double[] diagonal;

  SiteCovariance(@Nullable Covariance kernel, double[] diagonal) {
    this.kernel = kernel;
    this.diagonal = diagonal;
  }
}
