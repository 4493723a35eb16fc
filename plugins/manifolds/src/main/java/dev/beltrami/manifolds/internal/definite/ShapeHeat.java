package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.hyperbolic.HyperbolicProfile;
import dev.beltrami.manifolds.internal.numerics.RadialFunction;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;

/**
 * The heat kernel of the n × n matrices of determinant 1, over its diagonal, as a function of the
 * logarithms x of the eigenvalues of P⁻¹Q. For n = 2 it is that of a hyperbolic plane.
 *
 * <p>For larger n there is no closed form. It is approximated by a convex combination of two
 * kernels that have one, and that are positive definite and invariant under congruence:
 *
 * <ul>
 *   <li>The heat kernel of the complex Hermitian matrices, exp(−g |x|²) Π u / sinh u with u = (xᵢ −
 *       xⱼ) / 2, for any g ≥ 0. The real kernel begins as exp(−|x|² / 4t) Π √(u / sinh u), so with
 *       g = 1 / 4t − n / 48 the two differ by O(t²).
 *   <li>Stein's kernel Π cosh(xᵢ / 2)^−β, where 2β must be a whole number. It falls more slowly,
 *       and takes over from t = 12 / n on, where g would be negative.
 * </ul>
 */
final class ShapeHeat {
  /** Before this time the approximation is exact to rounding, and spares the plane its tables. */
  private static final double SHORT_TIME = 1e-6;

  /** The width of the change from one kernel to the other, in 12 / nt. */
  private static final double WIDTH = 0.15;

  private final int n;
  private final double steinPower;

  /** The weight of Stein's kernel at infinite time. */
  private final double lastWeight;

  private final HyperbolicProfile plane = new HyperbolicProfile(2);

  /** A product asks for the same times again for every block of a matrix. */
  private final Map<Double, RadialFunction> tables = new ConcurrentHashMap<>();

  private final Map<Double, RadialFunction> derivativeTables = new ConcurrentHashMap<>();

  /**
   * Near zero the two kernels are 1 − n |x|² / 24 and 1 − β |x|² / 8. The first term of the
   * curvature is that of the true kernel at infinite time, and the second evens out the error.
   */
  ShapeHeat(int n) {
    this.n = n;
    double curvature = n * (n + 1.0) / (48 * (n + 2)) + 0.016 * Math.sqrt(Math.max(0, n - 2));
    steinPower = Math.floor(16 * curvature) / 2;
    lastWeight = (n / 24.0 - curvature) / (n / 24.0 - steinPower / 8);
  }

  /**
   * What all times need to know of a pair of matrices.
   *
   * @param square |x|²
   * @param separation for n = 2, cosh r − 1 at the distance r = |x| / √2 of curvature −1
   */
  record Shape(double square, double hermitian, double stein, double separation) {}

  Shape shape(double[] x) {
    double hermitian = 1;
    double coshes = 1;
    for (int i = 0; i < n; i++) {
      coshes *= Math.cosh(x[i] / 2);
      for (int j = 0; j < i; j++) {
        double u = (x[i] - x[j]) / 2;
        hermitian *= u == 0 ? 1 : u / Math.sinh(u);
      }
    }
    double separation = n == 2 ? 2 * Math.pow(Math.sinh((x[0] - x[1]) / 4), 2) : 0;
    return new Shape(Matrices.dot(x, x), hermitian, Math.pow(coshes, -steinPower), separation);
  }

  ToDoubleFunction<Shape> at(double time) {
    if (n == 2 && time > SHORT_TIME) {
      RadialFunction table =
          tables.computeIfAbsent(
              time / 2, half -> plane.mixture(new double[] {half}, new double[] {1}));
      return shape -> table.at(0, shape.separation);
    }
    double rate = rate(time);
    double weight = weight(time);
    return shape ->
        (1 - weight) * Math.exp(-rate * shape.square) * shape.hermitian + weight * shape.stein;
  }

  /** In log t. */
  ToDoubleFunction<Shape> derivative(double time) {
    if (n == 2 && time > SHORT_TIME) {
      RadialFunction table = derivativeTables.computeIfAbsent(time / 2, plane::derivative);
      return shape -> table.at(0, shape.separation);
    }
    double y = earliness(time);
    double rate = rate(time);
    double weight = weight(time);
    double ofRate = -n / 48.0 * y / (1 + Math.exp((1 - y) / WIDTH));
    double ofWeight = lastWeight / ramp(1) * y / (1 + Math.exp((y - 1) / WIDTH));
    return shape -> {
      double hermitian = Math.exp(-rate * shape.square) * shape.hermitian;
      return ofWeight * (shape.stein - hermitian)
          - (1 - weight) * hermitian * ofRate * shape.square;
    };
  }

  /**
   * A bound on the error over all pairs of matrices. It is an envelope of the errors that were
   * measured against the Feynman–Kac formula, and the tests hold it against other integrals.
   */
  double error(double time) {
    double y = earliness(time);
    return n <= 2 ? 0 : Math.min(0.1, 0.25 / (n * y * y) + 0.2 * ramp(1 - y));
  }

  private double earliness(double time) {
    return 12 / (n * time);
  }

  private double rate(double time) {
    return n / 48.0 * ramp(earliness(time) - 1);
  }

  private double weight(double time) {
    return lastWeight * ramp(1 - earliness(time)) / ramp(1);
  }

  /** A smooth max(0, z), so that kernels are smooth in their length scale. */
  private static double ramp(double z) {
    return Math.max(0, z) + WIDTH * Math.log1p(Math.exp(-Math.abs(z) / WIDTH));
  }
}
