package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Work;
import dev.beltrami.inference.internal.model.FactoredGram;
import org.ejml.data.DMatrixRMaj;

/**
 * The factorisation K + N = RᵀR of a small matrix, and solves with it. A call to the dense back end
 * would cost more than the work. Each row is an array of its own and every inner loop runs along
 * rows, which is the form that the JIT vectorises. One instance serves one thread.
 */
final class SmallCholesky {
  /** Row i holds R from its diagonal on, and after that row i of R⁻ᵀB. */
  private double[][] rows = {};

  private double[] factors = {};
  private int order;
  private int width;

  /**
   * Factors a matrix, and whitens further columns B on the way.
   *
   * @param places for each row, its place in the noise
   * @param beside B, with a row for each row of the matrix
   * @return false if the matrix is singular to rounding
   */
  boolean factor(DMatrixRMaj covariance, double[] noise, int[] places, DMatrixRMaj beside) {
    order = covariance.numRows;
    width = order + beside.numCols;
    rows = room(rows, order, width);
    factors = factors.length < order ? new double[rows.length] : factors;
    for (int row = 0; row < order; row++) {
      double[] own = rows[row];
      System.arraycopy(covariance.data, row * (order + 1), own, row, order - row);
      System.arraycopy(beside.data, row * beside.numCols, own, order, beside.numCols);
      own[row] += noise[places[row]];
      double diagonal = own[row];
      subtract(own, rows, column(row), row, row, width);
      if (!(own[row] > FactoredGram.SINGULAR * diagonal)) {
        return false;
      }
      scale(own, 1 / Math.sqrt(own[row]), row, width);
      if (row % 256 == 255) {
        Work.checkInterrupt();
      }
    }
    return true;
  }

  /** These arrays, or larger ones if they are too few or too short. */
  static double[][] room(double[][] rows, int count, int length) {
    return rows.length >= count && rows.length > 0 && rows[0].length >= length
        ? rows
        : new double[Math.max(rows.length, count + 16)]
            [Math.max(rows.length == 0 ? 0 : rows[0].length, length + 16)];
  }

  private double[] column(int column) {
    for (int row = 0; row < column; row++) {
      factors[row] = rows[row][column];
    }
    return factors;
  }

  double pivot(int row) {
    return rows[row][row];
  }

  /** The columns of R⁻ᵀB. */
  double[][] whitened() {
    double[][] columns = new double[width - order][order];
    for (int row = 0; row < order; row++) {
      for (int column = 0; column < columns.length; column++) {
        columns[column][row] = rows[row][order + column];
      }
    }
    return columns;
  }

  /** Replaces the first rows of a matrix X by those of R⁻ᵀX. */
  void solveTransposed(double[][] matrix, int count, int columns) {
    for (int row = 0; row < count; row++) {
      subtract(matrix[row], matrix, column(row), row, 0, columns);
      scale(matrix[row], 1 / pivot(row), 0, columns);
    }
  }

  /** Replaces a vector x, which is zero from the count on, by R⁻¹x. */
  void solve(double[] vector, int count) {
    for (int row = count - 1; row >= 0; row--) {
      vector[row] = (vector[row] - dot(rows[row], 0, vector, row + 1, count)) / rows[row][row];
    }
  }

  /** A column of R⁻¹, down to the diagonal: the weights that standardise one row's residual. */
  double[] inverseColumn(int row) {
    double[] column = new double[row + 1];
    column[row] = 1;
    solve(column, row + 1);
    return column;
  }

  /**
   * Σ one[offset + j] other[j] over {@code from <= j < to}, in four sums that do not wait for each
   * other.
   */
  static double dot(double[] one, int offset, double[] other, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int index = from;
    for (; index + 3 < to; index += 4) {
      a += one[offset + index] * other[index];
      b += one[offset + index + 1] * other[index + 1];
      c += one[offset + index + 2] * other[index + 2];
      d += one[offset + index + 3] * other[index + 3];
    }
    for (; index < to; index++) {
      a += one[offset + index] * other[index];
    }
    return (a + b) + (c + d);
  }

  private static void scale(double[] row, double factor, int from, int to) {
    for (int index = from; index < to; index++) {
      row[index] *= factor;
    }
  }

  /** Takes Σ factorₖ rowₖ, over the first so many rows, from a range of the target. */
  private static void subtract(
      double[] target, double[][] rows, double[] factors, int count, int from, int to) {
    int row = 0;
    for (; row + 3 < count; row += 4) {
      subtractFour(target, rows, factors, row, from, to);
    }
    for (; row < count; row++) {
      double[] own = rows[row];
      double factor = factors[row];
      for (int index = from; index < to; index++) {
        target[index] -= factor * own[index];
      }
    }
  }

  private static void subtractFour(
      double[] target, double[][] rows, double[] factors, int row, int from, int to) {
    double[] a = rows[row];
    double[] b = rows[row + 1];
    double[] c = rows[row + 2];
    double[] d = rows[row + 3];
    double p = factors[row];
    double q = factors[row + 1];
    double r = factors[row + 2];
    double s = factors[row + 3];
    for (int index = from; index < to; index++) {
      target[index] -= (p * a[index] + q * b[index]) + (r * c[index] + s * d[index]);
    }
  }
}
