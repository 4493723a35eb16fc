package dev.beltrami.covariance.internal.series;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * One way to evaluate a {@link SpectralKernel}: over levels, or over the times of a heat kernel.
 */
public interface Series {
  Covariance covariance();

  /** In the logarithm of a parameter other than the variance. */
  Covariance slope(String parameter);

  Features randomFeatures(int count, RandomGenerator random);

  double droppedVariance();

  default double approximationError() {
    return 0;
  }

  default double smoothBelow() {
    return 0;
  }

  default Optional<Expansion> expansion() {
    return Optional.empty();
  }

  /** Numbers proportional to the exponentials of the given ones, that sum to the total. */
  static double[] shares(double[] logarithms, double total) {
    double largest = Arrays.stream(logarithms).max().orElseThrow();
    if (!Double.isFinite(largest)) {
      throw new BeltramiException(
          "The spectral density's logarithm is " + largest + " at these parameters.");
    }
    double[] terms =
        Arrays.stream(logarithms).map(logarithm -> Math.exp(logarithm - largest)).toArray();
    double sum = Arrays.stream(terms).sum();
    return Arrays.stream(terms).map(term -> total * (term / sum)).toArray();
  }

  /** The slopes of the shares' logarithms, from those of the terms before they were normalised. */
  static double[] centred(double[] logSlopes, double[] shares) {
    double total = Arrays.stream(shares).sum();
    double mean =
        IntStream.range(0, shares.length)
            .mapToDouble(term -> shares[term] / total * logSlopes[term])
            .sum();
    return Arrays.stream(logSlopes).map(slope -> slope - mean).toArray();
  }

  /** The slopes of the shares themselves. */
  static double[] slopes(double[] logSlopes, double[] shares) {
    double[] centred = centred(logSlopes, shares);
    return IntStream.range(0, shares.length)
        .mapToDouble(term -> shares[term] * centred[term])
        .toArray();
  }
}
