package dev.beltrami.covariance.internal.elements;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import java.util.Arrays;

/**
 * Any smooth density as weights of {@link Resolvents}, scaled so that the field's variance averages
 * to a given one. The density may fall through hundreds of orders of magnitude, so errors are
 * relative to it only down to a floor, under which all the eigenvalues together carry little
 * variance.
 */
final class FittedDensity {
  /** The floor, as a fraction of the variance for each factor of e in the number of eigenvalues. */
  private static final double FLOOR = 0.01;

  /** A fit that misplaces more of the variance than this is refused. */
  private static final double TOLERANCE = 1e-3;

  private final Resolvents resolvents;
  private final SpectralDensity density;

  /** The largest log Φ, which is divided out. */
  private final double logPeak;

  /** The largest Φ(λ) N(λ) above zero. */
  private final double bulk;

  private final double[] weights;
  private final double trace;
  private final double scale;

  FittedDensity(Resolvents resolvents, SpectralDensity density, double variance) {
    this.resolvents = resolvents;
    this.density = density;
    double[] samples = resolvents.fit.samples;
    double atZero = resolvents.hasZeroModes() ? density.log(0) : Double.NEGATIVE_INFINITY;
    logPeak = Arrays.stream(samples).map(density::log).reduce(atZero, Math::max);
    if (!Double.isFinite(logPeak)) {
      throw new BeltramiException(
          "The spectral density's logarithm is " + logPeak + " at these parameters.");
    }
    bulk = Arrays.stream(samples).map(at -> value(at) * count(at)).reduce(1e-100, Math::max);
    double[] plain = resolvents.weights(this::value, this::unit);
    // Where the density is next to nothing, an error below zero would be a negative variance.
    double lift =
        2
            * Arrays.stream(samples)
                .map(at -> -resolvents.fit.at(plain, at) / floor(at))
                .reduce(0, Math::max);
    weights = resolvents.weights(at -> value(at) + (at > 0 ? lift * floor(at) : 0), this::unit);
    trace = resolvents.trace(weights);
    scale = variance * resolvents.manifold.volume() / trace;
    if (!(misplaced() < TOLERANCE * trace)) {
      throw new BeltramiException(
          "At these parameters the spectral density changes too sharply to be summed over all levels of "
              + resolvents.manifold
              + " by sparse solves. Keep a number of levels instead.");
    }
  }

  private double value(double eigenvalue) {
    return Math.exp(density.log(eigenvalue) - logPeak);
  }

  private double count(double eigenvalue) {
    return 1 + resolvents.law.count(eigenvalue);
  }

  private double floor(double eigenvalue) {
    return FLOOR * bulk / count(eigenvalue);
  }

  private double unit(double eigenvalue) {
    return value(eigenvalue) + floor(eigenvalue);
  }

  /** The sum of the fit's errors over all eigenvalues, by Weyl's law. */
  private double misplaced() {
    double sum = 0;
    double below = 0;
    for (double at : resolvents.fit.samples) {
      sum += Math.abs(resolvents.fit.at(weights, at) - value(at)) * (count(at) - below);
      below = count(at);
    }
    return sum;
  }

  Covariance covariance() {
    return covariance(Arrays.stream(weights).map(weight -> scale * weight).toArray());
  }

  private Covariance covariance(double[] scaled) {
    return new ElementCovariance(resolvents, scaled, new double[resolvents.size()]);
  }

  /** In the logarithm of a parameter other than the variance, which the scale holds constant. */
  Covariance slope(String parameter) {
    double[] slopes =
        resolvents.weights(
            at -> value(at) == 0 ? 0 : value(at) * density.logDerivative(parameter, at),
            this::unit);
    double mean = resolvents.trace(slopes) / trace;
    Arrays.setAll(slopes, term -> scale * (slopes[term] - mean * weights[term]));
    return covariance(slopes);
  }

  Features paths(long[] seeds) {
    double last = resolvents.fit.shifts[resolvents.fit.shifts.length - 1];
    return resolvents.paths(
        at -> Math.sqrt(scale * value(at)),
        unused -> at -> Math.sqrt(scale * unit(at) / (at + last)),
        new double[resolvents.size()],
        seeds);
  }
}
