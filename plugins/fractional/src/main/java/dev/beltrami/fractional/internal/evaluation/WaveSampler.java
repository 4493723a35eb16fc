package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Waves;
import dev.beltrami.geometry.WeylLaw;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Spreads random waves over the times of a rule, evenly in the logarithm of their length, so that a
 * path is as rough at each scale as the field. The spread ignores α: one seed gives the same waves
 * at every index, with other amplitudes.
 */
final class WaveSampler {
  /** In log t from the longest waves: three decades of length get most waves, and seven get any. */
  private static final double DENSE = 14;

  private static final double SPARSE = 32;
  private static final double SPARSE_ODDS = 0.25;

  private final HeatTimes rule;
  private final double edge;
  private final boolean evensOutSlowly;
  private final int first;
  private final int last;
  private final double[] odds;

  /** For the part of the spectrum above an edge, which is negative if that is all of it. */
  WaveSampler(Manifold manifold, HeatTimes rule, double edge, boolean evensOutSlowly) {
    this.rule = rule;
    this.edge = edge;
    this.evensOutSlowly = evensOutSlowly;
    double[] logTimes = rule.logTimes;
    double[] typical = rule.isScaleFree() ? new double[logTimes.length] : rule.weights(0.5, false);
    int peak =
        IntStream.range(0, typical.length)
            .boxed()
            .max(Comparator.comparingDouble(node -> typical[node]))
            .orElseThrow();
    double centre =
        rule.isScaleFree()
            ? freeCentre(manifold)
            : Math.min(logTimes[peak], -Math.log(Math.max(0, edge)));
    first = (int) Arrays.stream(logTimes).filter(logTime -> logTime < centre - SPARSE).count();
    last = (int) Arrays.stream(logTimes).filter(logTime -> logTime < centre + SPARSE).count() - 1;
    odds = new double[last + 1];
    for (int node = first; node <= last; node++) {
      double spread = Math.abs(logTimes[node] - centre) < DENSE ? 1 : SPARSE_ODDS;
      // Each end stands for all beyond it.
      boolean isEnd = node == first || (node == last && rule.isScaleFree());
      double fading =
          rule.isScaleFree() || node <= peak ? 1 : Math.sqrt(typical[node] / typical[peak]);
      odds[node] =
          (isEnd ? 1 / rule.step : spread)
              * fading
              * Math.exp(-Math.max(0, edge) * rule.times[node] / 2);
    }
  }

  /**
   * Where there is no longest scale, the log time of a compact factor's size, such as a cylinder's
   * radius, to the nearest three decades of length. Without such a factor it is that of length 1.
   */
  static double freeCentre(Manifold manifold) {
    return manifold.capability(Factored.class).stream()
        .flatMap(product -> product.factors().stream())
        .filter(factor -> Double.isFinite(factor.volume()) && factor.dimension() > 0)
        .mapToDouble(
            factor -> -Math.log(new WeylLaw(factor.dimension(), factor.volume()).eigenvalue(2)))
        .map(logTime -> DENSE * Math.rint(logTime / DENSE))
        .findFirst()
        .orElse(0);
  }

  /**
   * The weights, with those beyond each end moved onto it. Long waves look alike but for their
   * slope.
   */
  private double[] weights(double hurst) {
    double[] weights = rule.weights(hurst, false);
    for (int node = 0; node < first; node++) {
      weights[first] += weights[node];
    }
    for (int node = last + 1; node < weights.length; node++) {
      weights[last] += weights[node] * (evensOutSlowly ? rule.times[last] / rule.times[node] : 1);
    }
    return weights;
  }

  Features waves(HeatKernel heat, double hurst, int count, RandomGenerator random) {
    Function<int[], Waves> draw =
        nodes ->
            heat.waves(
                Arrays.stream(nodes).mapToDouble(node -> rule.times[node]).toArray(), random);
    return Waves.stratified(weights(hurst), odds, edge, count, random, draw).functions();
  }
}
