package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.manifolds.internal.numerics.GaussianSum;
import dev.beltrami.manifolds.internal.numerics.Gegenbauer;
import dev.beltrami.manifolds.internal.numerics.HyperDual;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import dev.beltrami.manifolds.internal.numerics.RadialTerms;
import java.util.Arrays;

/**
 * The terms (plain + sloped × ∂/∂ log t) h(t) of a mixture on the unit sphere, as functions of s =
 * 1 − cos θ. A short time is its {@link HeatExpansion}, and a long one its series over degrees.
 */
public final class SphereTerms implements RadialTerms {
  private final int dimension;
  private final double[] times;
  private final int shortCount;

  /** For a short time its polynomial in θ², and for a long one the weight of each degree. */
  private final double[][] coefficients;

  private final int degrees;
  private final Gegenbauer polynomials;

  /** Times are on the unit sphere, and ascend. */
  public SphereTerms(RoundSphere sphere, double[] times, double[] plain, double[] sloped) {
    dimension = sphere.dimension();
    this.times = times;
    HeatExpansion expansion = HeatExpansion.of(dimension);
    shortCount = (int) Arrays.stream(times).filter(t -> t < expansion.longestTime()).count();
    coefficients = new double[times.length][];
    Arrays.setAll(
        coefficients,
        node ->
            node < shortCount
                ? expansion.polynomial(times[node], plain[node], sloped[node])
                : series(sphere, times[node], plain[node], sloped[node]));
    degrees = shortCount == times.length ? 0 : coefficients[shortCount].length;
    double[] ones = new double[degrees];
    Arrays.fill(ones, 1);
    polynomials = new Gegenbauer(dimension, ones);
  }

  private static double[] series(RoundSphere sphere, double t, double plain, double sloped) {
    double[] terms = sphere.traceTerms(t);
    double trace = Arrays.stream(terms).sum();
    double mean = sphere.meanEigenvalue(terms);
    for (int degree = 0; degree < terms.length; degree++) {
      terms[degree] *= (plain + sloped * t * (mean - sphere.unitEigenvalue(degree))) / trace;
    }
    return terms;
  }

  /** Since θ² ≥ 2s, a term is negligible beyond this, even times what curvature focuses. */
  private double reach(int node) {
    return (GaussianSum.REACH + (node < shortCount ? 0 : 3 * (dimension - 1))) * times[node];
  }

  /** The separation beyond which all terms are zero to rounding. */
  double reach() {
    return times.length == 0 ? 0 : reach(times.length - 1);
  }

  @Override
  public int countAt(double s) {
    int count = 0;
    while (count < times.length && s < reach(times.length - 1 - count)) {
      count++;
    }
    return count;
  }

  @Override
  public double[] each(int order, double s, int count) {
    double[] values = new double[count];
    double[] zonal = polynomials.terms(order, s);
    HyperDual y = squaredAngle(s);
    for (int index = 0; index < count; index++) {
      int node = times.length - 1 - index;
      if (node < shortCount) {
        values[index] = shortTerm(node, order, y);
        continue;
      }
      for (int degree = 0; degree < coefficients[node].length; degree++) {
        values[index] += coefficients[node][degree] * zonal[degree];
      }
    }
    return values;
  }

  /** The sum of the terms, without the long times' degrees below the first. */
  RadialTable.Source sum(int firstDegree) {
    double[] total = new double[degrees];
    for (int node = shortCount; node < times.length; node++) {
      for (int degree = firstDegree; degree < coefficients[node].length; degree++) {
        total[degree] += coefficients[node][degree];
      }
    }
    Gegenbauer series = new Gegenbauer(dimension, total);
    return (order, arguments) -> {
      double[] values = series.at(order, arguments);
      for (int index = 0; index < values.length; index++) {
        values[index] += shortSum(order, arguments[index]);
      }
      return values;
    };
  }

  private double shortSum(int order, double s) {
    if (shortCount == 0 || s >= reach(shortCount - 1)) {
      return 0;
    }
    HyperDual y = squaredAngle(s);
    double sum = 0;
    for (int node = shortCount - 1; node >= 0 && s < reach(node); node--) {
      sum += shortTerm(node, order, y);
    }
    return sum;
  }

  /** The square of θ, with its derivatives in s. Short times do not see the far half. */
  private static HyperDual squaredAngle(double separation) {
    double s = Math.min(separation, 1);
    // θ² = Σ cₙ sⁿ, with c₁ = 2 and cₙ₊₁ = cₙ n² / ((n + 1)(2n + 1)).
    double value = 2 * s;
    double slope = 2;
    double curvature = 0;
    double term = 1 / 3.0;
    for (int n = 2; term * n * n > 1e-17; n++) {
      value += term * s * s;
      slope += term * s * n;
      curvature += term * n * (n - 1);
      term *= s * (n * n / ((n + 1.0) * (2 * n + 1)));
    }
    return new HyperDual(value, slope, slope, curvature);
  }

  /** A derivative in s of P(y) exp(−y/4t). */
  private double shortTerm(int node, int order, HyperDual y) {
    double[] polynomial = coefficients[node];
    double rate = -0.25 / times[node];
    double gaussian = Math.exp(rate * y.value());
    double value = 0;
    if (order == 0) {
      for (int power = polynomial.length - 1; power >= 0; power--) {
        value = value * y.value() + polynomial[power];
      }
      return value * gaussian;
    }
    double slope = 0;
    double curvature = 0;
    for (int power = polynomial.length - 1; power >= 0; power--) {
      curvature = curvature * y.value() + 2 * slope;
      slope = slope * y.value() + value;
      value = value * y.value() + polynomial[power];
    }
    double inY = slope + rate * value;
    return order == 1
        ? inY * y.first() * gaussian
        : ((curvature + rate * (slope + inY)) * y.first() * y.first() + inY * y.mixed()) * gaussian;
  }
}
