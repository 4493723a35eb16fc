package dev.beltrami.inference.internal.contributed;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Integrates a trend's coefficients β out of a log evidence ℓ(β) of which only values are known.
 * Newton's method finds the maximum by finite differences, and Laplace's formula gives the
 * integral. With Gaussian noise ℓ is quadratic, so one step of any length is exact.
 */
final class TrendIntegral {
  private static final int MOST_STEPS = 50;

  /** The length of a finite difference where ℓ is not quadratic, in standard errors. */
  private static final double SPREAD = 0.3;

  /** Newton's method stops at a step this short, in standard errors. */
  private static final double TOLERANCE = 1e-6;

  /** Below this length, a step that is no shorter than the last is rounding in ℓ. */
  private static final double ROUNDING = 1e-2;

  final double[] mode;

  /** The Cholesky factor of minus the second derivatives of ℓ. */
  final DMatrixRMaj lower;

  final boolean converged;

  private TrendIntegral(double[] mode, DMatrixRMaj lower, boolean converged) {
    this.mode = mode;
    this.lower = lower;
    this.converged = converged;
  }

  /** A start at zero, for coefficients whose standard errors are guessed. */
  static TrendIntegral start(int size, double error) {
    DMatrixRMaj lower = Matrices.zeros(size, size);
    IntStream.range(0, size).forEach(index -> lower.set(index, index, 1 / error));
    return new TrendIntegral(new double[size], lower, size == 0);
  }

  /** What the integral adds to ℓ at the mode. */
  double logVolume() {
    return mode.length * Math.log(2 * Math.PI) / 2 - Columns.logDiagonal(lower);
  }

  /** The integral of a log evidence, searched for from this one. */
  TrendIntegral refined(ToDoubleFunction<double[]> evidence, boolean isQuadratic) {
    if (mode.length == 0) {
      return this;
    }
    TrendIntegral current = this;
    double last = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      TrendIntegral next = current.step(evidence, isQuadratic);
      double[] change = Columns.plus(next.mode, -1, current.mode);
      double length =
          NormOps_DDRM.normF(
              Dense.algebra().multiply(next.lower, true, Matrices.column(change), false));
      // The first step's differences were not yet scaled to the standard errors.
      if (isQuadratic
          || (step > 0 && (length < TOLERANCE || (length < ROUNDING && length >= last)))) {
        return new TrendIntegral(next.mode, next.lower, true);
      }
      current = next;
      last = length;
    }
    return current;
  }

  /** One step of Newton's method, in coordinates u with β = mode + spread × L⁻ᵀu. */
  private TrendIntegral step(ToDoubleFunction<double[]> evidence, boolean isQuadratic) {
    DenseAlgebra algebra = Dense.algebra();
    int size = mode.length;
    double spread = isQuadratic ? 1 : SPREAD;
    ToDoubleFunction<double[]> local = u -> evidence.applyAsDouble(moved(u, spread));
    double centre = evidence.applyAsDouble(mode);
    double[] gradient = new double[size];
    DMatrixRMaj curvature = Matrices.zeros(size, size);
    for (int row = 0; row < size; row++) {
      double above = local.applyAsDouble(corner(1, row));
      double below = local.applyAsDouble(corner(-1, row));
      gradient[row] = (above - below) / 2;
      curvature.set(row, row, 2 * centre - above - below);
      for (int column = 0; column < row; column++) {
        double forward = local.applyAsDouble(corner(1, row, column));
        double backward =
            isQuadratic
                ? forward - 2 * (gradient[row] + gradient[column])
                : local.applyAsDouble(corner(-1, row, column));
        double diagonal = 2 * centre - forward - backward;
        double mixed = (diagonal - curvature.get(row, row) - curvature.get(column, column)) / 2;
        curvature.set(row, column, mixed);
        curvature.set(column, row, mixed);
      }
    }
    DMatrixRMaj factor =
        algebra
            .cholesky(curvature)
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "This inference method cannot estimate the trend: its log evidence has no maximum in the coefficients. The observations that it uses may not determine them all. Leave a column out of the trend, or choose another method."));
    double[] newton = Columns.choleskySolve(factor, Matrices.column(gradient)).data;
    // A step that stays within the differences needs no check, and could fail one by their bias.
    double length = 1;
    while (!isQuadratic
        && length * length * Matrices.dot(newton, newton) > 1
        && !(evidence.applyAsDouble(moved(newton, length * spread)) > centre)) {
      length /= 2;
    }
    DMatrixRMaj next = algebra.multiply(lower, factor);
    CommonOps_DDRM.divide(next, spread);
    return new TrendIntegral(moved(newton, length * spread), next, false);
  }

  private double[] corner(double sign, int... axes) {
    double[] corner = new double[mode.length];
    Arrays.stream(axes).forEach(axis -> corner[axis] = sign);
    return corner;
  }

  private double[] moved(double[] whitened, double length) {
    return Columns.plus(
        mode, length, Dense.algebra().solve(lower, true, Matrices.column(whitened)).data);
  }

  /** A short change of one coefficient: a fraction of its standard error, given the others. */
  double increment(int index) {
    double[] row = Matrices.rowsOf(lower, index, index + 1).data;
    return SPREAD / Math.sqrt(Matrices.dot(row, row));
  }
}
