package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.special.Gamma;

/**
 * How well predictive distributions, noise included, match observations that they did not see. A
 * vector is one observation: its error is its length, and its density is that of all its
 * components. With Student-t noise, densities and intervals are of each component by itself.
 */
public final class Scores {
  private final double[] observed;
  private final double[] predicted;
  private final List<Likelihood.Prediction> predictions;
  private final int count;

  private Scores(
      double[] observed, double[] predicted, List<Likelihood.Prediction> predictions, int count) {
    if (count == 0) {
      throw new BeltramiException("A score needs at least one observation.");
    }
    this.observed = observed;
    this.predicted = predicted;
    this.predictions = predictions;
    this.count = count;
  }

  /** From the latent mean and variance, and the noise, at each measured number. */
  static Scores ofNumbers(
      Likelihood likelihood,
      double[] observed,
      double[] means,
      double[] variances,
      double[] noise) {
    return new Scores(
        observed,
        IntStream.range(0, observed.length)
            .mapToDouble(row -> likelihood.mean(means[row], variances[row]))
            .toArray(),
        IntStream.range(0, observed.length)
            .mapToObj(
                row -> likelihood.prediction(observed[row], means[row], variances[row], noise[row]))
            .toList(),
        observed.length);
  }

  static Scores ofVectors(
      Likelihood likelihood, double[] observed, VectorMarginals marginals, double[] noise) {
    int count = marginals.means.size();
    double[] means =
        marginals.means.stream()
            .flatMapToDouble(mean -> Arrays.stream(mean.getDDRM().data))
            .toArray();
    if (!likelihood.isGaussian()) {
      double[] variances =
          marginals.covariances.stream()
              .flatMapToDouble(block -> Arrays.stream(Matrices.diagonal(block.getDDRM())))
              .map(variance -> Math.max(0, variance))
              .toArray();
      return new Scores(
          observed,
          means,
          ofNumbers(likelihood, observed, means, variances, noise).predictions,
          count);
    }
    int width = observed.length / Math.max(1, count);
    return new Scores(
        observed,
        means,
        IntStream.range(0, count)
            .mapToObj(
                point ->
                    joint(
                        VectorMarginals.vector(observed, point, width)
                            .minus(marginals.means.get(point)),
                        marginals
                            .covariances
                            .get(point)
                            .plus(SimpleMatrix.identity(width).scale(noise[point * width]))))
            .toList(),
        count);
  }

  /**
   * A central interval holds this prediction exactly if the ellipsoid of that probability holds the
   * vector.
   */
  private static Likelihood.Prediction joint(SimpleMatrix error, SimpleMatrix covariance) {
    DMatrixRMaj lower = covariance.getDDRM().copy();
    if (!DecompositionFactory_DDRM.chol(lower.numRows, true).decompose(lower)) {
      // No variance in some direction: the prediction is certain, and either right or wrong.
      boolean right = error.normF() == 0;
      return new Likelihood.Prediction(
          right ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY, right ? 0.5 : 1, 1);
    }
    double[] whitened = error.getDDRM().data.clone();
    TriangularSolver_DDRM.solveL(lower.data, whitened, whitened.length);
    double square = Matrices.dot(whitened, whitened);
    double logRoot = Arrays.stream(Matrices.diagonal(lower)).map(Math::log).sum();
    double inside = Gamma.regularizedGammaP(whitened.length / 2.0, square / 2);
    return new Likelihood.Prediction(
        -(square + whitened.length * Math.log(2 * Math.PI)) / 2 - logRoot, (1 + inside) / 2, 1);
  }

  /** Each observed number less its predictive mean. */
  public double[] residuals() {
    return IntStream.range(0, observed.length)
        .mapToDouble(row -> observed[row] - predicted[row])
        .toArray();
  }

  /** The predictive log density of each observation. */
  public double[] logDensities() {
    return predictions.stream().mapToDouble(Likelihood.Prediction::logDensity).toArray();
  }

  /** The mean square of the residuals; for vectors, of their lengths. */
  public double meanSquaredError() {
    double[] residuals = residuals();
    return Matrices.dot(residuals, residuals) / count;
  }

  /** In the unit of the observations. */
  public double rootMeanSquaredError() {
    return Math.sqrt(meanSquaredError());
  }

  /** Higher is better. */
  public double meanLogDensity() {
    return Arrays.stream(logDensities()).sum() / count;
  }

  /**
   * The share of observations inside the central predictive interval, or ellipse, of this
   * probability.
   */
  public double coverage(double level) {
    if (!(level > 0 && level < 1)) {
      throw new BeltramiException(
          "A level must lie between 0 and 1, such as 0.95, but is " + level + ".");
    }
    double tail = (1 - level) / 2;
    return predictions.stream()
            .filter(prediction -> prediction.atMost() >= tail && prediction.below() <= 1 - tail)
            .count()
        / (double) predictions.size();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "RMSE %.4g, mean log density %.4g, 95%% intervals hold %.1f%% of %d values",
        rootMeanSquaredError(),
        meanLogDensity(),
        100 * coverage(0.95),
        predictions.size());
  }
}
