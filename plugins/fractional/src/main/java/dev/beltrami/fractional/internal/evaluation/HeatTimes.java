package dev.beltrami.fractional.internal.evaluation;

import dev.beltrami.Work;
import dev.beltrami.fractional.internal.existence.Decay;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.HeatKernel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/**
 * The trapezoid rule in u = log t for (1 / Γ(a)) ∫ t^(a − 1) exp(−offset t) H(t) dt, where a = d/2
 * + α. The nodes are the same for every α. Where the integrand falls as a power of t, the last node
 * stands for the geometric series of all beyond it.
 */
final class HeatTimes {
  /** The times span this much in u, which is distances down to the rounding of coordinates. */
  private static final double SPAN = 80;

  /** Where there is no longest scale, u runs from minus this to this. */
  private static final double FREE_REACH = 100;

  final double step;
  final double[] logTimes;
  final double[] times;

  private final PowerLaw density;
  private final HeatKernel heat;

  /** The logarithm of exp(−offset t) D(t). */
  private final double[] logSizes;

  /**
   * The power at which that falls at the shortest times: d/2, unless the heat kernel is truncated.
   */
  private final double shortPower;

  HeatTimes(PowerLaw density, HeatKernel heat) {
    this.density = density;
    this.heat = heat;
    // The rule's error is about |Γ(a + 2πi / step)| / Γ(a), which this keeps near 1e-13.
    step = 1 / Math.sqrt(11 + 2 * density.exponent(1));
    double last =
        isScaleFree() ? FREE_REACH : density.dropsConstant() ? lastUneven() : lastThatCounts();
    int count = (int) ((isScaleFree() ? 2 * FREE_REACH : SPAN) / step);
    logTimes = IntStream.rangeClosed(-count, 0).mapToDouble(node -> last + node * step).toArray();
    times = Arrays.stream(logTimes).map(Math::exp).toArray();
    logSizes = Arrays.stream(logTimes).map(this::logSize).toArray();
    shortPower = (logSizes[0] - logSizes[1]) / step;
  }

  /** Whether the integrand falls only as a power at long times. */
  boolean isScaleFree() {
    return Double.isFinite(density.tailPower());
  }

  private double logSize(double logTime) {
    Work.checkInterrupt();
    return heat.logDiagonal(Math.exp(logTime)) - density.offset() * Math.exp(logTime);
  }

  /** Where, on a closed manifold, the trace has come within rounding of its limit. */
  private double lastUneven() {
    double logTime = Math.log(Decay.LONG_TIME);
    double limit = logSize(logTime);
    while (logTime > -FREE_REACH
        && logSize(logTime - step) - limit < 1e-14 * (1 + Math.abs(limit))) {
      logTime -= step;
    }
    return logTime;
  }

  /** Where an integrand that decays exponentially is below rounding, even at α = 1. */
  private double lastThatCounts() {
    double largest = Double.NEGATIVE_INFINITY;
    for (double logTime = -FREE_REACH; ; logTime += step) {
      double logWeight = density.exponent(1) * logTime + logSize(logTime);
      largest = Math.max(largest, logWeight);
      if (!(logWeight > largest - 36)) {
        return logTime;
      }
    }
  }

  /** The weight of each node's h = H / D, or its derivative in log α. */
  double[] weights(double hurst, boolean sloped) {
    double exponent = density.exponent(hurst);
    double logGamma = Gamma.logGamma(exponent);
    double digamma = Gamma.digamma(exponent);
    double[] weights = new double[times.length];
    for (int node = 0; node < weights.length; node++) {
      double weight = step * Math.exp(exponent * logTimes[node] + logSizes[node] - logGamma);
      double meanLogTime = logTimes[node];
      if (node == 0 || node == weights.length - 1) {
        double fall = step * (node == 0 ? exponent - shortPower : density.tailPower() - exponent);
        weight /= -Math.expm1(-fall);
        meanLogTime += (node == 0 ? -step : step) / Math.expm1(fall);
      }
      weights[node] = weight * (sloped ? hurst * (meanLogTime - digamma) : 1);
    }
    return weights;
  }
}
