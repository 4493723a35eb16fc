package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The heat kernel of a sphere. At long times it is the series over degrees, which needs about
 * √(40/t) terms. At short times it is the asymptotic expansion, with ρ = (d − 1)/2:
 *
 * <p>(4πt)^(−d/2) exp(ρ²t − θ²/4t) (θ / sin θ)^ρ (1 + t ρ(ρ − 1)(θ cot θ − 1)/θ² + …).
 *
 * <p>Private methods take times on the unit sphere.
 */
public final class SphereHeat implements HeatKernel {
  /**
   * Below this the expansion is within 1e-12, and above it the series has under a thousand terms.
   */
  private static final double SHORT_TIME = 1e-4;

  private final RoundSphere sphere;
  private final double rho;
  private final double area;

  public SphereHeat(RoundSphere sphere) {
    this.sphere = sphere;
    rho = (sphere.dimension() - 1) / 2.0;
    area = sphere.radius() * sphere.radius();
  }

  /** The terms multiplicity × exp(−tλ) of the trace, until they no longer count. */
  static double[] traceTerms(RoundSphere sphere, double time) {
    DoubleStream.Builder terms = DoubleStream.builder();
    double largest = 0;
    for (int degree = 0; ; degree++) {
      double term =
          Harmonics.count(sphere.dimension(), degree)
              * Math.exp(-time * sphere.unitEigenvalue(degree));
      if (!Double.isFinite(term)) {
        throw new BeltramiException(
            "The multiplicities of " + sphere + " overflow. Give the kernel a number of levels.");
      }
      largest = Math.max(largest, term);
      if (term < 1e-18 * largest) {
        return terms.build().toArray();
      }
      terms.add(term);
    }
  }

  private double[] shares(double time) {
    double[] terms = traceTerms(sphere, time);
    double trace = Arrays.stream(terms).sum();
    return Arrays.stream(terms).map(term -> term / trace).toArray();
  }

  /** The coefficients of t and t² in the expansion on the diagonal. */
  private double linear() {
    return -rho * (rho - 1) / 3;
  }

  private double quadratic() {
    return rho * (rho - 1) * (rho - 2) * (5 * rho + 1) / 90;
  }

  @Override
  public double logDiagonal(double time) {
    double t = time / area;
    if (t < SHORT_TIME) {
      return -sphere.dimension() / 2.0 * Math.log(4 * Math.PI * time)
          + rho * rho * t
          + Math.log1p(t * (linear() + t * quadratic()));
    }
    return Math.log(Arrays.stream(traceTerms(sphere, t)).sum()) - sphere.logVolume();
  }

  @Override
  public double logDiagonalSlope(double time) {
    double t = time / area;
    if (t < SHORT_TIME) {
      return -sphere.dimension() / 2.0
          + rho * rho * t
          + t * (linear() + 2 * t * quadratic()) / (1 + t * (linear() + t * quadratic()));
    }
    double[] shares = shares(t);
    return -t
        * IntStream.range(0, shares.length)
            .mapToDouble(degree -> shares[degree] * sphere.unitEigenvalue(degree))
            .sum();
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return fromDegree(0, times, weights);
  }

  @Override
  public Optional<Covariance> increments(double[] times, double[] weights) {
    return Optional.of(fromDegree(1, times, weights));
  }

  private Covariance fromDegree(int first, double[] times, double[] weights) {
    double[] unit = Arrays.stream(times).map(time -> time / area).toArray();
    int shortCount = (int) Arrays.stream(unit).filter(time -> time < SHORT_TIME).count();
    double[] total = new double[0];
    for (int node = shortCount; node < unit.length; node++) {
      double[] shares = shares(unit[node]);
      total = Arrays.copyOf(total, Math.max(total.length, shares.length));
      for (int degree = first; degree < shares.length; degree++) {
        total[degree] += weights[node] * shares[degree];
      }
    }
    return new ZonalCovariance(
        sphere,
        total,
        expansion(Arrays.copyOf(unit, shortCount), weights.clone(), false),
        0,
        first == 0 ? reach(Arrays.stream(unit).max().orElse(0)) : Double.POSITIVE_INFINITY);
  }

  @Override
  public Covariance slope(double time) {
    double t = time / area;
    if (t < SHORT_TIME) {
      return new ZonalCovariance(
          sphere, new double[0], expansion(new double[] {t}, new double[] {1}, true), 0, reach(t));
    }
    double[] shares = shares(t);
    double mean = logDiagonalSlope(time);
    Arrays.setAll(shares, degree -> shares[degree] * (-t * sphere.unitEigenvalue(degree) - mean));
    return new ZonalCovariance(
        sphere, shares, (order, arguments) -> new double[arguments.length], 0, reach(t));
  }

  /** Since θ² ≥ 2s, the Gaussian is negligible beyond this, even times what curvature focuses. */
  private double reach(double t) {
    return 2 * (FlatAxis.CUTOFF + 5 + 3 * rho) * t;
  }

  /** The weighted sum over short times, from the longest down to where it vanishes. */
  private RadialTable.Source expansion(double[] times, double[] weights, boolean sloped) {
    return (order, arguments) -> {
      double[] values = new double[arguments.length];
      double least = Arrays.stream(arguments).min().orElse(0);
      for (int node = times.length - 1;
          node >= 0 && least < 2 * (FlatAxis.CUTOFF + 5) * times[node];
          node--) {
        for (int index = 0; index < values.length; index++) {
          values[index] += weights[node] * expansion(times[node], arguments[index], order, sloped);
        }
      }
      return values;
    };
  }

  /**
   * A derivative in s = 1 − cos θ of h = exp E, or of its slope A exp E. E and A are series in y =
   * θ².
   */
  private double expansion(double t, double s, int order, boolean sloped) {
    double y = s * (2 + s * (1 / 3.0 + s * (4 / 45.0 + s * (1 / 35.0 + s * 16 / 1575.0))));
    double correction = t * rho * (rho - 1) / 45;
    double e1 = -0.25 / t + rho / 6 - correction;
    double e2 = rho / 180 - correction * 2 / 21;
    double e3 = rho / 2835;
    double gaussian = Math.exp(y * (e1 + y * (e2 + y * e3)));
    double rate = sloped ? 0.25 / t - correction : 0;
    double factor = sloped ? rate * y : 1;
    if (order == 0) {
      return factor * gaussian;
    }
    double exponentSlope = e1 + y * (2 * e2 + 3 * y * e3);
    double inY = rate + factor * exponentSlope;
    double ySlope = 2 + s * (2 / 3.0 + s * (12 / 45.0 + s * (4 / 35.0 + s * 80 / 1575.0)));
    if (order == 1) {
      return inY * ySlope * gaussian;
    }
    double twiceInY = (rate + inY) * exponentSlope + factor * (2 * e2 + 6 * y * e3);
    double yCurvature = 2 / 3.0 + s * (24 / 45.0 + s * (12 / 35.0 + s * 320 / 1575.0));
    return (twiceInY * ySlope * ySlope + inY * yCurvature) * gaussian;
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    return SphereWaves.draw(
        sphere, Arrays.stream(times).map(time -> time / area).toArray(), random);
  }
}
