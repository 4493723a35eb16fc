package dev.beltrami.manifolds.internal.sphere;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The heat kernel of the unit sphere Sᵈ at short times (Minakshisundaram and Pleijel). With ρ = (d
 * − 1)/2 and y = θ², it is
 *
 * <p>(4πt)^(−d/2) exp(ρ²t − y/4t) (θ / sin θ)^ρ u(t, y),
 *
 * <p>where u solves ∂u/∂t + (θ/t) u′ = u″ + (2ρ/θ) u′ − ρ(ρ − 1)(1/sin²θ − 1/θ²) u. The last two
 * factors are kept as one polynomial in t and y, which up to {@link #longestTime} is exact to
 * rounding.
 */
final class HeatExpansion {
  private static final int TIME_TERMS = 14;
  private static final int ANGLE_TERMS = 10;
  private static final Map<Integer, HeatExpansion> BY_DIMENSION = new ConcurrentHashMap<>();

  private final int dimension;
  private final double rho;

  /** By the power of y, and then by that of t. */
  private final double[][] coefficients = new double[ANGLE_TERMS][TIME_TERMS];

  private HeatExpansion(int dimension) {
    this.dimension = dimension;
    rho = (dimension - 1) / 2.0;
    int size = TIME_TERMS + ANGLE_TERMS;
    double[] focusing = angleOverSine(rho, ANGLE_TERMS);
    double[] square = angleOverSine(2, size + 1);
    double[] u = new double[size];
    u[0] = 1;
    for (int inTime = 0; inTime < TIME_TERMS; inTime++) {
      for (int inY = 0; inY < ANGLE_TERMS; inY++) {
        for (int own = 0; own <= inY; own++) {
          coefficients[inY][inTime] += u[own] * focusing[inY - own];
        }
      }
      double[] next = new double[u.length - 1];
      for (int inY = 0; inY < next.length; inY++) {
        double sum = (2 * inY + 2) * (2 * inY + 1 + 2 * rho) * u[inY + 1];
        for (int own = 0; own <= inY; own++) {
          sum -= rho * (rho - 1) * square[inY - own + 1] * u[own];
        }
        next[inY] = sum / (inTime + 1 + 2 * inY);
      }
      u = next;
    }
  }

  static HeatExpansion of(int dimension) {
    return BY_DIMENSION.computeIfAbsent(dimension, HeatExpansion::new);
  }

  /** The series in y of (θ / sin θ)^power, by Miller's recurrence for the power of a series. */
  private static double[] angleOverSine(double power, int terms) {
    double[] sinc = new double[terms];
    double[] series = new double[terms];
    sinc[0] = 1;
    series[0] = 1;
    for (int term = 1; term < terms; term++) {
      sinc[term] = -sinc[term - 1] / (2 * term * (2 * term + 1));
      for (int own = 1; own <= term; own++) {
        series[term] += (own * (1 - power) - term) * sinc[own] * series[term - own] / term;
      }
    }
    return series;
  }

  /** Until then no heat has reached the far half, and the series in ρ²t has converged. */
  double longestTime() {
    return Math.min(0.01, 1 / (rho * rho));
  }

  double logDiagonal(double t) {
    return -dimension / 2.0 * Math.log(4 * Math.PI * t) + rho * rho * t + Math.log(value(0, t));
  }

  double logDiagonalSlope(double t) {
    return -dimension / 2.0 + rho * rho * t + slope(0, t) / value(0, t);
  }

  /** The polynomial P such that P(y) exp(−y/4t) = (plain + sloped × ∂/∂ log t) h(t, θ). */
  double[] polynomial(double t, double plain, double sloped) {
    double[] polynomial = new double[ANGLE_TERMS + (sloped == 0 ? 0 : 1)];
    double diagonal = value(0, t);
    double drift = sloped == 0 ? 0 : slope(0, t) / diagonal;
    for (int power = 0; power < ANGLE_TERMS; power++) {
      double own = value(power, t) / diagonal;
      polynomial[power] += plain * own;
      if (sloped != 0) {
        polynomial[power] += sloped * (slope(power, t) / diagonal - drift * own);
        polynomial[power + 1] = sloped * own / (4 * t);
      }
    }
    return polynomial;
  }

  /** The coefficient of a power of y. */
  private double value(int power, double t) {
    double sum = 0;
    for (int term = TIME_TERMS - 1; term >= 0; term--) {
      sum = sum * t + coefficients[power][term];
    }
    return sum;
  }

  /** Its derivative in log t. */
  private double slope(int power, double t) {
    double sum = 0;
    for (int term = TIME_TERMS - 1; term >= 0; term--) {
      sum = sum * t + term * coefficients[power][term];
    }
    return sum;
  }
}
