package dev.beltrami.inference.internal.likelihood;

import java.util.function.IntToDoubleFunction;

/**
 * E log p(y | f) over a normal f, with its derivatives in that normal's mean and variance and in
 * the logarithm of the noise.
 *
 * @param inLogParameter the derivative in the logarithm of the likelihood's own parameter at an
 *     index, which is computed when it is asked for
 */
public record Expectation(
    double value,
    double inMean,
    double inVariance,
    double inLogNoise,
    IntToDoubleFunction inLogParameter) {
  /** Of a law that has no noise, and whose parameters are held fixed. */
  static Expectation of(double value, double inMean, double inVariance) {
    return new Expectation(value, inMean, inVariance, 0, index -> 0);
  }
}
