package dev.beltrami.inference;

import dev.beltrami.inference.internal.search.GammaHyperprior;
import dev.beltrami.inference.internal.search.LogNormalHyperprior;

/**
 * A prior on a positive parameter, given as the density of its logarithm, which is what a fit works
 * on. With one, a fit maximises the evidence times this density.
 */
public interface Hyperprior {
  /** The logarithm of the density, up to a constant. */
  double logDensity(double logValue);

  /** The derivative of {@link #logDensity}. */
  double slope(double logValue);

  /** The parameter's logarithm is normal with this mean and standard deviation. */
  static Hyperprior logNormal(double mean, double deviation) {
    return new LogNormalHyperprior(mean, deviation);
  }

  /** The parameter has the gamma distribution, whose mean is shape / rate. */
  static Hyperprior gamma(double shape, double rate) {
    return new GammaHyperprior(shape, rate);
  }
}
