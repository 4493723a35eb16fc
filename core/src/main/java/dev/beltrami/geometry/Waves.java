package dev.beltrami.geometry;

import dev.beltrami.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Random eigenfunctions of −Δ, with the eigenvalue of each. */
public final class Waves {
  private final Features functions;
  private final double[] eigenvalues;

  /** Takes one eigenvalue for each function. */
  public Waves(Features functions, double[] eigenvalues) {
    this.functions = functions;
    this.eigenvalues = eigenvalues.clone();
  }

  /** The waves of a product, from independent waves of each factor. */
  public static Waves product(Factored product, List<Waves> factors) {
    Features functions =
        IntStream.range(0, factors.size())
            .mapToObj(factor -> product.lift(factors.get(factor).functions, factor))
            .reduce(Features::times)
            .orElseThrow();
    double[] sums = new double[functions.size()];
    Arrays.setAll(
        sums, wave -> factors.stream().mapToDouble(factor -> factor.eigenvalues[wave]).sum());
    return new Waves(functions, sums);
  }

  /**
   * Waves whose products average to Σ variance × h(time), over the nodes of a mixture of heat
   * kernels, less the part at or below an eigenvalue. One node is drawn from each of so many
   * equally likely strata, and its wave is scaled so that the average is exact.
   *
   * @param variances the variance that each node carries
   * @param odds how likely each node is to be drawn, up to a factor
   * @param edge waves with this eigenvalue or a lower one are set to zero; negative to keep all
   * @param draw gives a wave for each of the nodes that were drawn, as {@link HeatKernel#waves}
   *     does
   */
  public static Waves stratified(
      double[] variances,
      double[] odds,
      double edge,
      int count,
      RandomGenerator random,
      Function<int[], Waves> draw) {
    double[] cumulative = Seeds.cumulative(odds);
    int[] nodes = new int[count];
    Arrays.setAll(
        nodes, stratum -> Seeds.pick(cumulative, (stratum + random.nextDouble()) / count));
    Waves waves = draw.apply(nodes);
    double perOdds = cumulative[odds.length - 1] / count;
    double[] amplitudes = new double[count];
    Arrays.setAll(
        amplitudes,
        wave ->
            waves.eigenvalues[wave] > edge * (1 + 1e-9)
                ? Math.sqrt(variances[nodes[wave]] * perOdds / odds[nodes[wave]])
                : 0);
    return new Waves(waves.functions.scale(amplitudes), waves.eigenvalues);
  }

  /** The waves. */
  public Features functions() {
    return functions;
  }

  /** The eigenvalue of each wave. */
  public double[] eigenvalues() {
    return eigenvalues.clone();
  }
}
