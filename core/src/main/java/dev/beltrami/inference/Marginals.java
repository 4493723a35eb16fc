package dev.beltrami.inference;

import dev.beltrami.geometry.Probe;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;

/** Latent means and variances, one for each observed number. */
final class Marginals {
  final double[] means;
  final double[] variances;

  Marginals(int size) {
    means = new double[size];
    variances = new double[size];
  }

  /**
   * The posterior at each observation with that observation's own pull taken out. The pull is a
   * normal factor, matched to the slopes of its expected log likelihood, which is exact for
   * Gaussian noise.
   *
   * @param untouched the part of the variance that no observation can change
   */
  static Marginals cavities(
      Field field,
      Function<Probe, double[]> untouched,
      double constant,
      Observations data,
      Likelihood likelihood,
      ToDoubleBiFunction<Observations.Block, Integer> noise) {
    Marginals marginals = new Marginals(data.rows());
    int next = 0;
    for (Observations.Block block : data.blocks()) {
      double[] means = field.mean(block.probe);
      double[] variances = field.variance(block.probe);
      double[] fixed = untouched.apply(block.probe);
      for (int row = 0; row < means.length; row++, next++) {
        double mean = means[row] + block.mean(row, constant);
        Likelihood.Expectation site =
            likelihood.expectation(
                block.values[row], mean, variances[row], noise.applyAsDouble(block, row));
        double free = variances[row] - fixed[row];
        double widened = free / Math.max(1e-14, 1 + 2 * site.inVariance() * free);
        marginals.means[next] = mean - site.inMean() * widened;
        marginals.variances[next] = widened + fixed[row];
      }
    }
    return marginals;
  }
}
