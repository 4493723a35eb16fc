package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** How well predictive distributions, noise included, match observations that they did not see. */
public final class Scores {
  private final double[] observed;
  private final double[] predicted;
  private final List<Likelihood.Prediction> predictions;

  /** From the latent mean and variance, and the noise, at each measured number. */
  Scores(
      Likelihood likelihood,
      double[] observed,
      double[] means,
      double[] variances,
      double[] noise) {
    if (observed.length == 0) {
      throw new BeltramiException("A score needs at least one observation.");
    }
    this.observed = observed;
    predicted =
        IntStream.range(0, observed.length)
            .mapToDouble(row -> likelihood.mean(means[row], variances[row]))
            .toArray();
    predictions =
        IntStream.range(0, observed.length)
            .mapToObj(
                row -> likelihood.prediction(observed[row], means[row], variances[row], noise[row]))
            .toList();
  }

  /** Each observed number less its predictive mean. */
  public double[] residuals() {
    return IntStream.range(0, observed.length)
        .mapToDouble(row -> observed[row] - predicted[row])
        .toArray();
  }

  /** The predictive log density of each observed number. */
  public double[] logDensities() {
    return predictions.stream().mapToDouble(Likelihood.Prediction::logDensity).toArray();
  }

  public double meanSquaredError() {
    double[] residuals = residuals();
    return Matrices.dot(residuals, residuals) / residuals.length;
  }

  public double rootMeanSquaredError() {
    return Math.sqrt(meanSquaredError());
  }

  /** Higher is better. */
  public double meanLogDensity() {
    return Arrays.stream(logDensities()).sum() / observed.length;
  }

  /** The share of observations inside the central predictive interval of this probability. */
  public double coverage(double level) {
    if (!(level > 0 && level < 1)) {
      throw new BeltramiException(
          "A level must lie between 0 and 1, such as 0.95, but is " + level + ".");
    }
    double tail = (1 - level) / 2;
    return predictions.stream()
            .filter(prediction -> prediction.atMost() >= tail && prediction.below() <= 1 - tail)
            .count()
        / (double) observed.length;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "RMSE %.4g, mean log density %.4g, 95%% intervals hold %.1f%% of %d values",
        rootMeanSquaredError(),
        meanLogDensity(),
        100 * coverage(0.95),
        observed.length);
  }
}
