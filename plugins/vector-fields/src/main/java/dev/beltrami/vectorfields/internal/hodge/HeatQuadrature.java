package dev.beltrami.vectorfields.internal.hodge;

import dev.beltrami.covariance.HeatMixture;
import dev.beltrami.geometry.HeatKernel;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.jspecify.annotations.Nullable;

/**
 * Writes Φ(λ) λ^(power − 1) as a sum of weight × exp(−λ time), for λ from the lowest eigenvalue
 * above zero and powers 0, 1 and 2: the covariance of a potential with −Δ applied so many times.
 *
 * <p>A {@link HeatMixture} makes Φ the Laplace transform of w(log t) / t. So Φ/λ is that of its
 * integral, and λΦ that of its derivative. The trapezoid rule in log t takes them to rounding. All
 * weights share one unknown factor, and their derivatives one unknown multiple of the weights.
 */
final class HeatQuadrature {
  /** Terms below e to the minus this are left out. */
  private static final double CUTOFF = 37;

  /** Times reach no further than this below the peak, in log t, however rough the field. */
  private static final double DEEPEST = 160;

  /** The step of differences, in log t: a relative error of about 1e-12. */
  private static final double NUDGE = 1e-3;

  private static final GaussIntegrator PANEL = new GaussIntegratorFactory().legendre(8, 0, 1);

  private final HeatMixture mixture;
  private final HeatKernel heat;
  private final double lowest;
  private final double logTimeScale;

  /** Finer than the mixture's own, since w is differentiated. Zero for a single time. */
  private final double step;

  /** Nodes are whole multiples of the step. This one is the largest term of Φ at the lowest λ. */
  private final long peak;

  private final double logPeakWeight;

  HeatQuadrature(HeatMixture mixture, HeatKernel heat, double lowestEigenvalue) {
    this.mixture = mixture;
    this.heat = heat;
    lowest = lowestEigenvalue;
    logTimeScale = Math.log(mixture.timeScales()[0]);
    step = mixture.step() / Math.sqrt(1.1 + 3.9 * mixture.step() * mixture.step());
    peak = step == 0 ? 0 : peak();
    logPeakWeight = step == 0 ? 0 : logWeight(peak * step);
  }

  /** By this time only the constant is left of the heat kernel. */
  private double lastTime() {
    return 60 / lowest;
  }

  private long lastNode() {
    return (long) Math.ceil(Math.log(lastTime()) / step) - 1;
  }

  private double logWeight(double logTime) {
    return mixture.logWeight(logTime - logTimeScale);
  }

  private double logTerm(long node) {
    return logWeight(node * step) - lowest * Math.exp(node * step);
  }

  private long peak() {
    long best = lastNode();
    for (long node = best - 1;
        best == node + 1 || node * step > mixture.centre() + logTimeScale - step;
        node--) {
      best = logTerm(node) > logTerm(best) ? node : best;
    }
    return best;
  }

  /** The variance that a node carries. Each power of √λ that is measured weighs it by 1 / √t. */
  private double logVariance(long node, int power) {
    return logTerm(node)
        + heat.logDiagonal(Math.exp(node * step))
        + power / 2.0 * (peak - node) * step;
  }

  private long firstNode(int power, double cutoff) {
    double negligible = logVariance(peak, power) - cutoff;
    long node = peak;
    while ((peak - node) * step < DEEPEST && logVariance(node, power) > negligible) {
      node--;
    }
    return node;
  }

  /** The fraction of the variance that lies at shorter times than are kept. */
  double droppedVariance() {
    long first = step == 0 ? peak : firstNode(0, CUTOFF);
    return (peak - first) * step < DEEPEST
        ? 0
        : Math.min(1, Math.exp(logVariance(first, 0) - logVariance(peak, 0)));
  }

  /** The weight at each time, or its derivative in the logarithm of a parameter. */
  Map<Double, Double> terms(int power, @Nullable String parameter) {
    Map<Double, Double> terms;
    if (step > 0) {
      terms = spread(power, logTime -> weight(logTime, parameter), firstNode(power, CUTOFF));
    } else {
      // The derivative of exp(−λt) in log t is −λt times it.
      double time = Math.exp(mixture.centre() + logTimeScale);
      terms = new TreeMap<>();
      if (parameter == null) {
        addSingle(terms, time, power, 1);
      } else {
        addSingle(terms, time, power + 1, -time * mixture.logTimeScaleSlope(parameter, 0));
      }
    }
    if (power == 2) {
      // −Δ removes the constant.
      terms.merge(
          lastTime(), -terms.values().stream().mapToDouble(Double::doubleValue).sum(), Double::sum);
    }
    return terms;
  }

  /** The terms of Φ, down to where the square root of their variance is negligible. */
  Map<Double, Double> termsForWaves() {
    return step == 0
        ? terms(1, null)
        : spread(1, logTime -> weight(logTime, null), firstNode(0, 2 * CUTOFF));
  }

  private double weight(double logTime, @Nullable String parameter) {
    double weight = Math.exp(logWeight(logTime) - logPeakWeight);
    if (parameter == null || weight == 0) {
      return weight;
    }
    double rate = mixture.logTimeScaleSlope(parameter, 0);
    double shift = rate == 0 ? 0 : rate * Difference.derivative(this::logWeight, logTime, NUDGE);
    return weight * (mixture.logWeightSlope(parameter, logTime - logTimeScale) - shift);
  }

  private Map<Double, Double> spread(int power, DoubleUnaryOperator weight, long first) {
    Map<Double, Double> terms = new TreeMap<>();
    double integral = 0;
    if (power == 0) {
      double negligible = logWeight(first * step) - CUTOFF;
      for (long node = first - 1;
          (first - node) * step < DEEPEST && logWeight(node * step) > negligible;
          node--) {
        integral += panel(weight, node);
      }
    }
    for (long node = first, last = lastNode(); node <= last; node++) {
      double logTime = node * step;
      double time = Math.exp(logTime);
      integral += power == 0 ? panel(weight, node) : 0;
      terms.put(
          time,
          step
              * switch (power) {
                case 0 -> time * integral;
                case 1 -> weight.applyAsDouble(logTime);
                default ->
                    (Difference.derivative(weight, logTime, 4 * step * NUDGE)
                            - weight.applyAsDouble(logTime))
                        / time;
              });
    }
    return terms;
  }

  /** The integral from the node before to this one. */
  private double panel(DoubleUnaryOperator weight, long node) {
    return step * PANEL.integrate(back -> weight.applyAsDouble((node - back) * step));
  }

  /** Here w is all at one time: Φ/λ integrates from there on, and λΦ is a difference across it. */
  private void addSingle(Map<Double, Double> terms, double time, int power, double factor) {
    if (power == 0) {
      double pace = 0.2;
      for (int node = -18; time * Math.exp((node - 1) * pace) < lastTime(); node++) {
        double squeeze = Math.exp(-node * pace);
        double later = time * Math.exp(node * pace - squeeze);
        terms.merge(time + later, factor * pace * later * (1 + squeeze), Double::sum);
      }
    } else if (power == 1) {
      terms.merge(time, factor, Double::sum);
    } else {
      for (Difference point : Difference.CENTRAL) {
        addSingle(
            terms,
            time * Math.exp(point.steps() * NUDGE),
            power - 1,
            -factor * point.weight() / (NUDGE * time));
      }
    }
  }
}
