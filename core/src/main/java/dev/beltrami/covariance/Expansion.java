package dev.beltrami.covariance;

import dev.beltrami.geometry.Features;

/**
 * A kernel written exactly as Σᵢ varianceᵢ fᵢ(x) fᵢ(z), over finitely many functions that do not
 * depend on its parameters. Weight-space inference needs this.
 */
public interface Expansion {
  /** The functions fᵢ. */
  Features basis();

  /** The prior variance of each function's coefficient. */
  double[] variances();

  /** The derivatives of the variances' logarithms in the logarithm of a parameter. */
  double[] logSlopes(String parameter);
}
