package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.likelihood.StandardNormal;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/**
 * The posterior distribution of a {@linkplain Posterior#total total} or an {@linkplain
 * Posterior#average average} over some points. It is immutable.
 *
 * <p>What is summed is the expected observation at each point, without noise. That is the field
 * itself under Gaussian noise, and the rate for counts.
 */
public final class Aggregate {
  private final double mean;
  private final double deviation;
  private final DoubleUnaryOperator quantiles;

  private Aggregate(double mean, double deviation, DoubleUnaryOperator quantiles) {
    this.mean = mean;
    this.deviation = deviation;
    this.quantiles = quantiles;
  }

  static Aggregate normal(double mean, double variance) {
    double deviation = Math.sqrt(variance);
    return new Aggregate(
        mean, deviation, probability -> mean + deviation * StandardNormal.quantile(probability));
  }

  static Aggregate ofDraws(double mean, double[] draws) {
    double[] sorted = Arrays.stream(draws).sorted().toArray();
    return new Aggregate(
        mean,
        Math.sqrt(
            Arrays.stream(draws).map(draw -> Math.pow(draw - mean, 2)).average().orElseThrow()),
        probability -> sorted[(int) (probability * sorted.length)]);
  }

  /** The posterior mean, in the unit of the observations times that of the weights. */
  public double mean() {
    return mean;
  }

  /** The posterior standard deviation, which allows for the correlation between the points. */
  public double standardDeviation() {
    return deviation;
  }

  /**
   * A quantile of the posterior. Those at 0.025 and 0.975 are the ends of a 95% credible interval.
   *
   * @throws BeltramiException unless the probability is strictly between 0 and 1
   */
  public double quantile(double probability) {
    return quantiles.applyAsDouble(Scores.requireProbability(probability));
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.5g ± %.2g, with a 95%% interval from %.5g to %.5g",
        mean,
        deviation,
        quantile(0.025),
        quantile(0.975));
  }
}
