package dev.beltrami.vectorfields.internal.hodge;

import java.util.Map;
import java.util.TreeMap;
import org.hipparchus.special.Gamma;

/**
 * Writes Φ(λ) λ^(power − 1) as a sum of weight × exp(−λ time), for λ from the lowest eigenvalue
 * above zero and powers 0, 1 and 2: the covariance of a potential with −Δ applied so many times.
 *
 * <p>With a = ν + d/2 and τ = κ²/2ν, Φ is the Laplace transform of the gamma density w(t) of shape
 * a and scale τ. So Φ/λ is that of its distribution function, and λΦ that of its derivative. The
 * trapezoid rule in log t takes them to rounding.
 */
final class HeatQuadrature {
  /** Terms below e to the minus this are left out. */
  private static final double CUTOFF = 34;

  /** Times reach no further than this below the peak, in log t, however rough the field. */
  private static final double DEEPEST = 160;

  /** The density that fixes the times, so that those near it can be subtracted term by term. */
  private final MaternDensity centre;

  private final double lowest;

  HeatQuadrature(MaternDensity centre, double lowestEigenvalue) {
    this.centre = centre;
    lowest = lowestEigenvalue;
  }

  /** The weight at each time. */
  Map<Double, Double> terms(MaternDensity density, int power) {
    Map<Double, Double> terms =
        density.isGaussian() ? gaussian(density.time(), power) : gamma(density, power);
    if (power == 2) {
      // By the last time only the constant is left of the heat kernel, and −Δ removes it.
      terms.merge(
          lastTime(), -terms.values().stream().mapToDouble(Double::doubleValue).sum(), Double::sum);
    }
    return terms;
  }

  /** The share of the variance that lies at shorter times than are kept. */
  double droppedVariance() {
    return centre.isGaussian() || centre.nu() * DEEPEST > CUTOFF
        ? 0
        : Math.exp(-centre.nu() * DEEPEST);
  }

  private double lastTime() {
    return 60 / lowest;
  }

  private Map<Double, Double> gamma(MaternDensity density, int power) {
    double step = 1 / Math.sqrt(16 + 2.2 * centre.power());
    double peak = centre.power() / (1 / centre.time() + lowest);
    // At short times the variance that is measured falls as t^(ν − power/2).
    double depth =
        Math.min(
            DEEPEST, CUTOFF / (centre.nu() - power / 2.0) + Math.sqrt(2 * CUTOFF / centre.power()));
    double shape = density.power();
    Map<Double, Double> terms = new TreeMap<>();
    for (long node = (long) Math.floor((Math.log(peak) - depth) / step);
        node * step < Math.log(lastTime());
        node++) {
      double time = Math.exp(node * step);
      double scaled = time / density.time();
      double mass = step * Math.exp(shape * Math.log(scaled) - scaled - Gamma.logGamma(shape));
      terms.put(
          time,
          switch (power) {
            case 0 ->
                step
                    * time
                    * (scaled > shape && mass < 1e-20 ? 1 : Gamma.regularizedGammaP(shape, scaled));
            case 1 -> mass;
            default -> mass * (shape - 1 - scaled) / time;
          });
    }
    return terms;
  }

  /** Here w is all at one time: Φ/λ integrates from there on, and λΦ is a difference across it. */
  private Map<Double, Double> gaussian(double start, int power) {
    Map<Double, Double> terms = new TreeMap<>();
    if (power == 0) {
      double step = 0.2;
      for (int node = -18; start * Math.exp((node - 1) * step) < lastTime(); node++) {
        double squeeze = Math.exp(-node * step);
        double later = start * Math.exp(node * step - squeeze);
        terms.merge(start + later, step * later * (1 + squeeze), Double::sum);
      }
    } else if (power == 1) {
      terms.put(start, 1.0);
    } else {
      Difference.CENTRAL.forEach(
          point -> terms.put(start * point.factor(), -point.weight() / start));
    }
    return terms;
  }
}
