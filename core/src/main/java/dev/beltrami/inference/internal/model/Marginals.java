package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Latent means and variances, one for each observed number. */
public final class Marginals {
  public final double[] means;
  public final double[] variances;

  public Marginals(int size) {
    means = new double[size];
    variances = new double[size];
  }

  /**
   * Each Gaussian observation's field given all the others.
   *
   * @param alpha the observations' precision P times their residuals
   * @param precisions the diagonal of P
   */
  public static Marginals leftOut(
      ObservedData data, double sharedNoise, double[] alpha, double[] precisions) {
    double[] observed = data.values();
    double[] noise = data.noise(sharedNoise);
    Marginals marginals = new Marginals(alpha.length);
    Arrays.setAll(marginals.means, row -> observed[row] - alpha[row] / precisions[row]);
    Arrays.setAll(marginals.variances, row -> Math.max(0, 1 / precisions[row] - noise[row]));
    return marginals;
  }

  /**
   * The posterior at each observation with that observation's own factor taken out. The factor is
   * normal, and matched to the derivatives of its expected log likelihood, which is exact for
   * Gaussian noise.
   *
   * @param untouched the part of the variance that no observation can change
   */
  public static Marginals cavities(
      LatentField field,
      Function<Probe, double[]> untouched,
      double constant,
      ObservedData data,
      Function<Block, IntFunction<Conditional>> lawsOf) {
    Marginals marginals = new Marginals(data.rows());
    int next = 0;
    for (Block block : data.list()) {
      double[] means = field.mean(block.probe);
      double[] variances = field.variance(block.probe);
      double[] fixed = untouched.apply(block.probe);
      IntFunction<Conditional> laws = lawsOf.apply(block);
      for (int row = 0; row < means.length; row++, next++) {
        double mean = means[row] + block.mean(row, constant);
        Expectation site = laws.apply(row).expectation(block.values[row], mean, variances[row]);
        double free = variances[row] - fixed[row];
        double widened = free / Math.max(1e-14, 1 + 2 * site.inVariance() * free);
        marginals.means[next] = mean - site.inMean() * widened;
        marginals.variances[next] = widened + fixed[row];
      }
    }
    return marginals;
  }
}
