package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.search.GammaHyperprior;
import dev.beltrami.inference.internal.search.LogNormalHyperprior;

/**
 * A prior distribution for a positive parameter, which you pass to {@link Gp#hyperprior}. It is
 * given as the density of the parameter's natural logarithm, and a fit maximises the evidence times
 * that density.
 */
public interface Hyperprior {
  /** The log density of the parameter's logarithm, up to a constant. */
  double logDensity(double logValue);

  /** The derivative of {@link #logDensity} with respect to its argument. */
  double slope(double logValue);

  /**
   * A log-normal prior. For example, {@code logNormal(Math.log(500), 1)} has the median 500, and
   * puts 95% of its mass within a factor of about 7 of that.
   *
   * @param mean the mean of the parameter's natural logarithm
   * @param deviation the standard deviation of that logarithm
   * @throws BeltramiException unless both are finite and the deviation is positive
   */
  static Hyperprior logNormal(double mean, double deviation) {
    return new LogNormalHyperprior(mean, deviation);
  }

  /**
   * A gamma prior, under which the parameter has the mean shape / rate.
   *
   * @param shape a pure number
   * @param rate in the inverse of the parameter's unit
   * @throws BeltramiException unless both are positive and finite
   */
  static Hyperprior gamma(double shape, double rate) {
    return new GammaHyperprior(shape, rate);
  }
}
