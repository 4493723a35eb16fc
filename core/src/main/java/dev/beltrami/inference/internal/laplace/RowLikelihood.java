package dev.beltrami.inference.internal.laplace;

import dev.beltrami.Work;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The log likelihood of each observed number, as a function of A x + H β there. */
final class RowLikelihood {
  /** The step of central differences, as a fraction of the width of an observation's curve. */
  private static final double STEP = 1e-3;

  final Problem problem;
  final Hyperparameters model;
  private final Conditional[] laws;

  /** Additive noise has the prior mean taken off its values, and other laws have it as offsets. */
  private final double[] values;

  private final double[] offsets;

  /** The log density of each row, its first derivative, and minus its second. */
  static final class Terms {
    final double[] logDensities;
    final double[] scores;
    final double[] curvatures;

    /** What each row adds to the precision. It is its curvature, unless that can be negative. */
    final double[] weights;

    private Terms(int rows) {
      logDensities = new double[rows];
      scores = new double[rows];
      curvatures = new double[rows];
      weights = new double[rows];
    }

    double logLikelihood() {
      return Arrays.stream(logDensities).sum();
    }
  }

  RowLikelihood(Problem problem, Hyperparameters model) {
    this.problem = problem;
    this.model = model;
    ObservedData data = problem.data();
    double centre = problem.centre(model);
    boolean isAdditive = model.likelihood().hasNoise();
    values = isAdditive ? data.byRow(block -> row -> block.residual(row, centre)) : data.values();
    offsets = data.byRow(block -> row -> isAdditive ? 0 : block.mean(row, centre));
    laws = new Conditional[values.length];
    int next = 0;
    for (Block block : data.list()) {
      IntFunction<Conditional> own = block.laws(model, problem.leastNoise());
      for (int row = 0; row < block.values.length; row++) {
        laws[next++] = own.apply(row);
      }
    }
  }

  boolean isGaussian() {
    return model.likelihood().isGaussian();
  }

  /** Whether it may have heavy tails, in which its logarithm is not concave. */
  boolean isRobust() {
    return model.likelihood().sharesUnit() && !isGaussian();
  }

  Terms at(double[] field) {
    Terms terms = new Terms(field.length);
    boolean isStudent = model.likelihood().hasNoise() && !isGaussian();
    Work.forRanges(
        field.length,
        isGaussian() ? 1 << 16 : 1 << 11,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            Expectation term = laws[row].expectation(values[row], field[row] + offsets[row], 0);
            terms.logDensities[row] = term.value();
            terms.scores[row] = term.inMean();
            terms.curvatures[row] = -2 * term.inVariance();
            terms.weights[row] =
                isStudent
                    ? softened(terms.curvatures[row], term.inMean(), values[row] - field[row])
                    : Math.max(0, terms.curvatures[row]);
          }
        });
    return terms;
  }

  /**
   * A smooth positive part of the curvature, since a fit would stall on the kink of max(0, ·). It
   * departs from the curvature only as that departs from score / gap, which a normal law's never
   * does.
   */
  private static double softened(double curvature, double score, double gap) {
    double excess = gap == 0 ? 0 : score / gap - curvature;
    return (curvature + Math.hypot(curvature, excess)) / 2;
  }

  /** The field that explains each observation by itself. */
  double[] peaks() {
    double[] peaks = new double[values.length];
    Arrays.setAll(peaks, row -> laws[row].link(values[row]) - offsets[row]);
    return peaks;
  }

  /** The prior mean of each row, as the laws of the user's own values see it. */
  double[] priorMeans() {
    double centre = problem.centre(model);
    return problem.data().byRow(block -> row -> block.mean(row, centre));
  }

  /** The derivative of each row's weight in the field. */
  double[] weightDerivatives(double[] field, Terms there) {
    double widest = model.likelihood().sharesUnit() ? Math.sqrt(problem.meanSquare()) : 1;
    double[] steps = new double[field.length];
    Arrays.setAll(
        steps,
        row ->
            STEP
                * Math.min(
                    widest,
                    1
                        / Math.sqrt(
                            Math.abs(there.curvatures[row]) + Math.pow(there.scores[row], 2))));
    double[] above = at(Columns.plus(field, 1, steps)).weights;
    double[] below = at(Columns.plus(field, -1, steps)).weights;
    Arrays.setAll(above, row -> (above[row] - below[row]) / (2 * steps[row]));
    return above;
  }

  /**
   * The derivatives of all terms but the curvatures, in the logarithm of the noise or of a
   * likelihood's parameter.
   */
  Terms derivatives(String name, double[] field, Terms there) {
    Terms change = new Terms(field.length);
    if (isGaussian()) {
      boolean isFree = model.noise() >= problem.leastNoise();
      double[] shared = problem.data().byRow(block -> row -> isFree && block.noise == null ? 1 : 0);
      for (int row = 0; row < field.length; row++) {
        double square = there.scores[row] * there.scores[row] / there.curvatures[row];
        change.logDensities[row] = shared[row] * (square - 1) / 2;
        change.scores[row] = -shared[row] * there.scores[row];
        change.weights[row] = -shared[row] * there.weights[row];
      }
      return change;
    }
    double value = model.get(name);
    double low = value * Math.exp(-STEP / 10);
    double high = value * Math.exp(STEP / 10);
    if (!name.equals(Hyperparameters.NOISE)) {
      low = Math.max(low, Math.min(value, model.parameter(name).lower()));
      high = Math.min(high, Math.max(value, model.parameter(name).upper()));
    } else if (!model.likelihood().hasNoise() || value == 0) {
      return change;
    }
    double distance = Math.log(high / low);
    Terms above = new RowLikelihood(problem, model.with(name, high)).at(field);
    Terms below = new RowLikelihood(problem, model.with(name, low)).at(field);
    for (int row = 0; row < field.length; row++) {
      change.logDensities[row] = (above.logDensities[row] - below.logDensities[row]) / distance;
      change.scores[row] = (above.scores[row] - below.scores[row]) / distance;
      change.weights[row] = (above.weights[row] - below.weights[row]) / distance;
    }
    return change;
  }
}
