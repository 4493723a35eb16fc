package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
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
  WaveSampler(HeatTimes rule, double edge, boolean evensOutSlowly) {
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
    double centre = rule.isScaleFree() ? 0 : Math.min(logTimes[peak], -Math.log(Math.max(0, edge)));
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
