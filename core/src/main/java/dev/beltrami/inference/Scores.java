package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Predictive;
import dev.beltrami.inference.internal.likelihood.StandardNormal;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.VectorMarginals;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.special.Gamma;

/**
 * Measures how well a model predicts observations that it has not seen. You get scores from {@link
 * Gp#crossValidate}, {@link Posterior#leaveOneOut} and {@link Posterior#score}. The predictions
 * include the observations' noise. Scores are immutable.
 *
 * <p>A vector counts as one observation. Its error is the length of its residual, and its density
 * is the joint density of its components. With Student-t noise, densities and intervals are those
 * of each component by itself.
 */
public final class Scores {
  private final double[] observed;
  private final List<Predictive> predictions;

  /** The number of components of an observation. */
  private final int width;

  /** For each vector with Gaussian noise, and otherwise empty. */
  private final List<Joint> vectors;

  /** A vector's log density, and the probability of the smallest ellipsoid that holds it. */
  private record Joint(double logDensity, double inside) {}

  private Scores(double[] observed, List<Predictive> predictions, int width, List<Joint> vectors) {
    if (observed.length == 0) {
      throw new BeltramiException("A score needs at least one observation.");
    }
    this.observed = observed;
    this.predictions = predictions;
    this.width = width;
    this.vectors = vectors;
  }

  private static List<Predictive> predictions(
      Hyperparameters model, ObservedData data, double[] means, double[] variances) {
    List<Predictive> predictions = new ArrayList<>();
    for (Block block : data.list()) {
      IntFunction<Conditional> laws = block.laws(model, 0);
      for (int row = 0; row < block.values.length; row++) {
        predictions.add(
            laws.apply(row)
                .predictive(means[predictions.size()], Math.max(0, variances[predictions.size()])));
      }
    }
    return predictions;
  }

  /** From the latent mean and variance at each measured number. */
  static Scores ofNumbers(
      Hyperparameters model, ObservedData data, double[] means, double[] variances) {
    return new Scores(data.values(), predictions(model, data, means, variances), 1, List.of());
  }

  static Scores ofVectors(Hyperparameters model, ObservedData data, VectorMarginals marginals) {
    int width = model.kernel().manifold().dimension();
    double[] observed = data.values();
    double[] noise = data.noise(model.noise());
    return new Scores(
        observed,
        predictions(
            model,
            data,
            marginals.means.stream()
                .flatMapToDouble(mean -> Arrays.stream(mean.getDDRM().data))
                .toArray(),
            marginals.covariances.stream()
                .flatMapToDouble(block -> Arrays.stream(Matrices.diagonal(block.getDDRM())))
                .toArray()),
        width,
        IntStream.range(0, model.likelihood().isGaussian() ? data.size() : 0)
            .mapToObj(
                point ->
                    joint(
                        VectorMarginals.vector(observed, point, width)
                            .minus(marginals.means.get(point)),
                        marginals
                            .covariances
                            .get(point)
                            .plus(SimpleMatrix.identity(width).scale(noise[point * width]))))
            .toList());
  }

  private static Joint joint(SimpleMatrix error, SimpleMatrix covariance) {
    DMatrixRMaj lower = covariance.getDDRM().copy();
    if (!DecompositionFactory_DDRM.chol(lower.numRows, true).decompose(lower)) {
      // No variance in some direction: the prediction is certain, and either right or wrong.
      return error.normF() == 0
          ? new Joint(Double.POSITIVE_INFINITY, 0)
          : new Joint(Double.NEGATIVE_INFINITY, 1);
    }
    double[] whitened = error.getDDRM().data.clone();
    TriangularSolver_DDRM.solveL(lower.data, whitened, whitened.length);
    double square = Matrices.dot(whitened, whitened);
    return new Joint(
        -(square + whitened.length * Math.log(2 * Math.PI)) / 2 - Columns.logDiagonal(lower),
        Gamma.regularizedGammaP(whitened.length / 2.0, square / 2));
  }

  /** The scores of all folds, in the order of the points, which have so many numbers each. */
  static Scores merged(List<Scores> folds, int[] foldOfPoint, int[] widths) {
    DoubleStream.Builder observed = DoubleStream.builder();
    List<Predictive> predictions = new ArrayList<>();
    List<Joint> vectors = new ArrayList<>();
    int[] next = new int[folds.size()];
    for (int point = 0; point < foldOfPoint.length; point++) {
      Scores fold = folds.get(foldOfPoint[point]);
      int first = next[foldOfPoint[point]];
      next[foldOfPoint[point]] += widths[point];
      Arrays.stream(fold.observed, first, first + widths[point]).forEach(observed);
      predictions.addAll(fold.predictions.subList(first, first + widths[point]));
      if (!fold.vectors.isEmpty()) {
        vectors.add(fold.vectors.get(first / fold.width));
      }
    }
    return new Scores(observed.build().toArray(), predictions, folds.get(0).width, vectors);
  }

  /** One number for each observed number, on every core. */
  private double[] each(IntToDoubleFunction number) {
    double[] numbers = new double[observed.length];
    Work.forRanges(
        numbers.length,
        256,
        (from, to) ->
            IntStream.range(from, to).forEach(row -> numbers[row] = number.applyAsDouble(row)));
    return numbers;
  }

  private static double average(double[] numbers) {
    return Arrays.stream(numbers).sum() / numbers.length;
  }

  /** The number of observations. A vector counts once. */
  public int size() {
    return observed.length / width;
  }

  /** The observed values, in the order given. The components of a vector follow one another. */
  public double[] observed() {
    return observed.clone();
  }

  /** The predictive mean of each of the {@link #observed} values. */
  public double[] predicted() {
    return each(row -> predictions.get(row).mean());
  }

  /** Each of the {@link #observed} values minus its predictive mean. */
  public double[] residuals() {
    return Columns.plus(observed, -1, predicted());
  }

  /**
   * The quantile residual Φ⁻¹(F(y)) of each observed value y, where F is its predictive
   * distribution function. These are standard normal if the model is right.
   *
   * <p>With Gaussian noise each is the residual divided by its predictive standard deviation. For
   * discrete data they are randomised, with a fixed seed (Dunn and Smyth, 1996).
   */
  public double[] standardizedResiduals() {
    double[] uniform = Seeds.generator(0).doubles(observed.length).toArray();
    return each(
        row -> {
          Predictive prediction = predictions.get(row);
          double below = prediction.below(observed[row]);
          double above = prediction.above(observed[row]);
          double atom =
              Math.max(
                  0, below < above ? prediction.atMost(observed[row]) - below : 1 - below - above);
          // For continuous data the atom is only rounding, which would hide a far tail.
          double mass = prediction.atMost(observed[row]) > below ? atom : 0;
          double lower = below + uniform[row] * mass;
          double upper = above + (1 - uniform[row]) * mass;
          double quantile =
              lower < upper ? StandardNormal.quantile(lower) : -StandardNormal.quantile(upper);
          double scaled = (observed[row] - prediction.mean()) / Math.sqrt(prediction.variance());
          // Where the tail underflows, the residual over its deviation says how far out it is.
          return Math.min(lower, upper) > 1e-300
              ? quantile
              : Math.copySign(Math.max(37, Math.abs(scaled)), lower - upper);
        });
  }

  /**
   * The log predictive density of each observation, or its log probability if the data are
   * discrete.
   */
  public double[] logDensities() {
    return vectors.isEmpty()
        ? each(row -> predictions.get(row).logDensity(observed[row]))
        : vectors.stream().mapToDouble(Joint::logDensity).toArray();
  }

  /** The mean of the squared residuals, in the square of the observations' unit. */
  public double meanSquaredError() {
    double[] residuals = residuals();
    return Matrices.dot(residuals, residuals) / size();
  }

  /** The square root of the {@link #meanSquaredError}, in the observations' unit. */
  public double rootMeanSquaredError() {
    return Math.sqrt(meanSquaredError());
  }

  /** The mean of the absolute residuals, in the observations' unit. */
  public double meanAbsoluteError() {
    double[] residuals = residuals();
    return IntStream.range(0, size())
            .mapToDouble(
                point ->
                    Arrays.stream(residuals, point * width, (point + 1) * width)
                        .reduce(0, Math::hypot))
            .sum()
        / size();
  }

  /** The mean of the {@link #logDensities}. Higher is better. */
  public double meanLogDensity() {
    return Arrays.stream(logDensities()).sum() / size();
  }

  /**
   * The mean continuous ranked probability score, in the unit of the observations. It judges the
   * whole predictive distribution, and lower is better. Each component of a vector counts by
   * itself.
   */
  public double crps() {
    return average(each(row -> predictions.get(row).crps(observed[row])));
  }

  /**
   * The mean interval score (Gneiting and Raftery, 2007), in the observations' unit. It is the
   * width of the central prediction interval, plus 2 / (1 − level) times the distance by which an
   * observation misses it. Lower is better. Each component of a vector counts by itself.
   *
   * @param level the interval's probability, such as 0.95
   * @throws BeltramiException unless the level is strictly between 0 and 1
   */
  public double intervalScore(double level) {
    double tail = (1 - requireProbability(level)) / 2;
    return average(
        each(
            row -> {
              double lower = predictions.get(row).quantile(tail);
              double upper = predictions.get(row).quantile(1 - tail);
              return upper
                  - lower
                  + (Math.max(0, lower - observed[row]) + Math.max(0, observed[row] - upper))
                      / tail;
            }));
  }

  /**
   * The fraction of the observations that lie inside their central prediction interval, or their
   * ellipse if they are vectors. If the model is right it is close to the level, or above it for
   * discrete data.
   *
   * @param level the interval's probability, such as 0.95
   * @throws BeltramiException unless the level is strictly between 0 and 1
   */
  public double coverage(double level) {
    double tail = (1 - requireProbability(level)) / 2;
    return vectors.isEmpty()
        ? average(
            each(
                row ->
                    predictions.get(row).atMost(observed[row]) >= tail
                            && predictions.get(row).below(observed[row]) <= 1 - tail
                        ? 1
                        : 0))
        : average(
            vectors.stream().mapToDouble(vector -> vector.inside() <= level ? 1 : 0).toArray());
  }

  static double requireProbability(double level) {
    if (!(level > 0 && level < 1)) {
      throw new BeltramiException(
          "A probability must lie strictly between 0 and 1, such as 0.95, but is " + level + ".");
    }
    return level;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "RMSE %.4g, MAE %.4g, CRPS %.4g, mean log density %.4g, 95%% intervals hold %.1f%% of %d values",
        rootMeanSquaredError(),
        meanAbsoluteError(),
        crps(),
        meanLogDensity(),
        100 * coverage(0.95),
        vectors.isEmpty() ? observed.length : vectors.size());
  }
}
