package dev.beltrami.geometry;

/**
 * A mixture of heat kernels on a product whose factors each have a time scale of their own: Σₙ
 * weightₙ Πᵢ hᵢ(scaleᵢ × timeₙ), where hᵢ is {@link HeatKernel#at} of factor i. The mixture and its
 * derivatives may share their tables. Immutable and thread-safe.
 */
public interface ScaledMixture {

  /** The mixture itself. */
  Covariance covariance();

  /**
   * The derivative of the mixture in a parameter that moves its scales and its weights.
   *
   * @param ofLogScales for each factor, the derivative of the logarithm of its scale
   * @param ofWeights for each time, the derivative of its weight
   */
  Covariance derivative(double[] ofLogScales, double[] ofWeights);
}
