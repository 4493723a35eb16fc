package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import java.util.function.DoubleUnaryOperator;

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
    double precision = Math.pow(Numbers.requirePositive(deviation, "A standard deviation"), -2);
    if (!Double.isFinite(mean)) {
      throw new BeltramiException("The mean of a logarithm must be finite, but is " + mean + ".");
    }
    return of(
        value -> -precision * (value - mean) * (value - mean) / 2,
        value -> -precision * (value - mean));
  }

  /** The parameter has the gamma distribution, whose mean is shape / rate. */
  static Hyperprior gamma(double shape, double rate) {
    Numbers.requirePositive(shape, "A shape");
    Numbers.requirePositive(rate, "A rate");
    return of(
        value -> shape * value - rate * Math.exp(value), value -> shape - rate * Math.exp(value));
  }

  private static Hyperprior of(DoubleUnaryOperator logDensity, DoubleUnaryOperator slope) {
    return new Hyperprior() {
      @Override
      public double logDensity(double logValue) {
        return logDensity.applyAsDouble(logValue);
      }

      @Override
      public double slope(double logValue) {
        return slope.applyAsDouble(logValue);
      }
    };
  }
}
