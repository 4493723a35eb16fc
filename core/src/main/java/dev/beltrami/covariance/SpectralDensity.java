package dev.beltrami.covariance;

import java.util.Optional;

/**
 * A spectral density Φ(λ) at fixed parameters: the variance that a field gives to an eigenfunction
 * or eigenfield with the eigenvalue λ. Sums over levels, over heat kernels and over finite elements
 * all evaluate it. A family gets one by extending {@link SpectralKernel}. Immutable and
 * thread-safe.
 */
public interface SpectralDensity {
  /** The logarithm of Φ(λ), for λ ≥ 0 in the inverse square of the manifold's unit of distance. */
  double log(double eigenvalue);

  /** The derivative of log Φ(λ) in the logarithm of a parameter other than the variance. */
  double logDerivative(String parameter, double eigenvalue);

  /** The same density as a mixture of heat kernels, if it is one. By default it is not. */
  default Optional<HeatMixture> mixture() {
    return Optional.empty();
  }

  /** The same density as an inverse power, if it is one. By default it is not. */
  default Optional<InversePower> inversePower() {
    return Optional.empty();
  }

  /**
   * A density that is proportional to (shift + λ)^(−exponent). On finite elements such a field has
   * a sparse precision, which {@code Inference.precision()} needs.
   *
   * @param shift positive, in the unit of λ
   * @param exponent positive and finite
   */
  record InversePower(double shift, double exponent) {}

  /** Whether the infinite sum has a gradient in mean square. By default it has none. */
  default boolean isDifferentiable() {
    return false;
  }
}
