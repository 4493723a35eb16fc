package dev.beltrami.inference.internal.variational;

import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import java.util.function.IntFunction;

/**
 * One normal factor exp(ηg − τg²/2) for each observed number, where g is the field less its prior
 * mean. The best variational distribution is the prior times such factors.
 */
final class Sites {
  /** The precisions τ, and then the shifts η. */
  final double[] numbers;

  final int size;

  Sites(double[] numbers) {
    this.numbers = numbers;
    size = numbers.length / 2;
  }

  /**
   * Factors from the observations alone, which put the field near them however far the prior is.
   * With Gaussian noise they are the best factors.
   */
  static Sites initial(Problem problem, Hyperparameters model, ObservedData data) {
    Sites sites = new Sites(new double[2 * data.rows()]);
    double centre = problem.centre(model);
    double spread = Math.pow(problem.scale().deviation(), 2) / 10;
    boolean sharesUnit = model.likelihood().sharesUnit();
    int next = 0;
    for (Block block : data.list()) {
      IntFunction<Conditional> laws = block.laws(model, problem.leastNoise());
      for (int row = 0; row < block.values.length; row++, next++) {
        if (sharesUnit) {
          double noise = Math.max(problem.leastNoise(), block.noise(row, model.noise()));
          // With heavy tails, a value counts for less the further it lies from the others.
          double doubt =
              model.likelihood().isGaussian()
                  ? 0
                  : spread + Math.pow(block.residual(row, problem.scale().mean()), 2);
          sites.set(next, 1 / (noise + doubt), block.residual(row, centre), 0);
        } else {
          Conditional law = laws.apply(row);
          double link = law.link(block.values[row]);
          Expectation there = law.expectation(block.values[row], link, 0);
          sites.set(
              next,
              Math.max(0, -2 * there.inVariance()),
              link - block.mean(row, centre),
              there.inMean());
        }
      }
    }
    return sites;
  }

  /** Makes a factor whose logarithm has this curvature, and this derivative at a value of g. */
  void set(int row, double precision, double at, double derivative) {
    numbers[row] = precision;
    numbers[size + row] = precision * at + derivative;
  }

  double precision(int row) {
    return numbers[row];
  }

  double shift(int row) {
    return numbers[size + row];
  }

  /** The same factors, for a prior whose constant mean is higher by so much. */
  Sites about(double rise, ObservedData data) {
    double[] levels = data.byRow(block -> row -> block.level());
    double[] moved = numbers.clone();
    for (int row = 0; row < size; row++) {
      moved[size + row] -= precision(row) * levels[row] * rise;
    }
    return new Sites(moved);
  }
}
