package dev.beltrami.inference.internal.likelihood;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * A curve of which only the values are known.
 *
 * @param strip an estimate of the distance from the real line within which it is analytic. It is
 *     zero if the curve has a kink at its peak
 */
record NumericalCurve(DoubleUnaryOperator function, Peak peak, double strip)
    implements LikelihoodCurve {
  private static final double REACH = 9;

  /** Doubling the step of a second difference multiplies it by 4, but at a kink by 2. */
  static NumericalCurve of(DoubleUnaryOperator function, Peak peak) {
    double step = peak.width() / 200;
    double[] near = new double[5];
    Arrays.setAll(near, index -> function.applyAsDouble(peak.location() + (index - 2) * step));
    double second = near[1] - 2 * near[2] + near[3];
    double third = (near[4] - near[0]) / 2 - (near[3] - near[1]);
    boolean isSmooth = Math.abs((near[0] - 2 * near[2] + near[4]) / second - 4) < 0.005;
    // A wide, skew curve bends as eᶠ does, over the distance g″ / g‴.
    return new NumericalCurve(
        function, peak, isSmooth ? Math.min(peak.width() / 2, step * Math.abs(second / third)) : 0);
  }

  @Override
  public double logDensity(double f) {
    return function.applyAsDouble(f);
  }

  /**
   * The derivatives come from the values: with f = mean + σz, they are E[z g] / σ and E[(z² − 1) g]
   * / 2σ². These lose their digits as σ vanishes, so small variances are reached by extrapolation.
   */
  @Override
  public Expectation expectation(double mean, double variance) {
    double offset = mean - peak.location();
    double least =
        Math.max(1e-3 * peak.width(), Math.max(1e-4 * Math.abs(offset), 1e3 * Math.ulp(mean)));
    double deviation = Math.max(Math.sqrt(variance), least);
    NormalRule rule =
        isSmooth(offset, deviation)
            ? NormalRule.hermite(0, deviation, NormalRule.SMOOTH)
            : strip > deviation / 2
                ? NormalRule.of(0, deviation, -offset, strip, REACH)
                : NormalRule.panels(0, deviation, -offset, peak.width() / 2, REACH);
    double base = logDensity(mean);
    double value = 0;
    double first = 0;
    double second = 0;
    for (int node = 0; node < rule.points.length; node++) {
      double z = rule.points[node] / deviation;
      double term = rule.weights[node] * (logDensity(mean + rule.points[node]) - base);
      value += term;
      first += term * z;
      second += term * (z * z - 1) / 2;
    }
    if (!Double.isFinite(value + first + second)) {
      double precision = 1 / (peak.width() * peak.width());
      return Expectation.of(Double.NEGATIVE_INFINITY, -offset * precision, -precision / 2);
    }
    return Expectation.of(
        base + value + second * (variance / deviation / deviation - 1),
        first / deviation,
        second / deviation / deviation);
  }

  /** Whether the normal is narrower than the curve, and clear of any kink. */
  private boolean isSmooth(double offset, double deviation) {
    return strip > NormalRule.SMOOTH * deviation
        || (Math.abs(offset) > REACH * deviation && deviation < peak.width() / 4);
  }

  @Override
  public double logAverage(double mean, double variance) {
    double deviation = Math.sqrt(variance);
    if (deviation < Math.max(1e-8 * peak.width(), 1e3 * Math.ulp(mean))) {
      return logDensity(mean);
    }
    double offset = mean - peak.location();
    double base = logDensity(mean);
    if (isSmooth(offset, deviation) && Math.abs(logDensity(mean + deviation) - base) < 1) {
      return base
          + Math.log(
              NormalRule.hermite(mean, deviation, NormalRule.SMOOTH)
                  .average(f -> Math.exp(logDensity(f) - base)));
    }
    DoubleUnaryOperator product =
        f -> logDensity(f) + StandardNormal.logDensity((f - mean) / deviation);
    double extent = 4 * deviation + Math.abs(offset);
    DoubleStream edges =
        DoubleStream.concat(
            NormalRule.edges(mean, deviation, REACH),
            NormalRule.doublings(
                peak.location(), Math.max(peak.width() / 2, 1e-30 * extent), 2 * extent));
    if (Math.abs(offset) > 4 * deviation) {
      // The product may then have its mass far from both.
      Peak joint = Peak.of(product, mean, peak.location()).orElse(peak);
      edges =
          DoubleStream.concat(
              edges, NormalRule.doublings(joint.location(), joint.width(), 64 * joint.width()));
    }
    return logIntegral(product, edges.sorted().toArray()) - Math.log(deviation);
  }

  /** log ∫ exp(g), where the edges include the peaks of g. */
  private static double logIntegral(DoubleUnaryOperator logarithm, double[] edges) {
    double[] values = Arrays.stream(edges).map(logarithm).toArray();
    double top = Arrays.stream(values).max().orElseThrow();
    if (!(top > -1e15)) {
      return top;
    }
    double sum = 0;
    for (int panel = 0; panel + 1 < edges.length; panel++) {
      if (Math.max(values[panel], values[panel + 1]) > top - 30) {
        double half = (edges[panel + 1] - edges[panel]) / 2;
        for (int node = 0; node < NormalRule.LEGENDRE.getNumberOfPoints(); node++) {
          double f = edges[panel] + half * (1 + NormalRule.LEGENDRE.getPoint(node));
          sum +=
              half
                  * NormalRule.LEGENDRE.getWeight(node)
                  * Math.exp(logarithm.applyAsDouble(f) - top);
        }
      }
    }
    return top + Math.log(sum);
  }
}
