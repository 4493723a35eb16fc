package dev.beltrami.covariance;

/**
 * A spectral density written as Φ(λ) = ∫ w(u) exp(−λ eᵘ) du, up to a constant factor. The kernel is
 * then the same mixture of heat kernels at the times eᵘ, which needs no truncation and exists on
 * manifolds that are not compact. The integral is taken by the trapezoid rule.
 */
public interface HeatMixture {
  /** A value of u near which the kernel has most of its variance. */
  double centre();

  /** A step in u at which the trapezoid rule is exact to rounding. Zero means a single time. */
  double step();

  /** The logarithm of w(u). */
  double logWeight(double logTime);

  /** The derivative of log w(u) in the logarithm of a parameter, up to a constant. */
  double logWeightSlope(String parameter, double logTime);

  /**
   * A number that multiplies every time; or one for each factor of a product, for that factor's.
   */
  default double[] timeScales() {
    return new double[] {1};
  }

  /** The derivative of the logarithm of one of the time scales in the logarithm of a parameter. */
  default double logTimeScaleSlope(String parameter, int factor) {
    return 0;
  }
}
