package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;

/**
 * A positive definite matrix P as exp(logScale) LLᵀ, where L is lower triangular with determinant
 * 1. Working with L keeps the unit out of all sums, and halves the digits lost to ill conditioning.
 */
public final class MatrixRoot {
  private static final double ROUNDING = Math.ulp(1.0);
  private static final int MOST_SWEEPS = 60;

  /** The mean logarithm of the eigenvalues. */
  final double logScale;

  /** The columns of L. */
  final double[][] columns;

  private MatrixRoot(double logScale, double[][] columns) {
    this.logScale = logScale;
    this.columns = columns;
  }

  /** By Cholesky's method. Empty unless the matrix is positive definite beyond rounding. */
  public static Optional<MatrixRoot> of(double[] matrix, int n) {
    double[][] columns = new double[n][n];
    double logScale = 0;
    for (int j = 0; j < n; j++) {
      double[] column = columns[j];
      System.arraycopy(matrix, j * n + j, column, j, n - j);
      for (int k = 0; k < j; k++) {
        subtract(column, columns[k][j], columns[k], j);
      }
      if (!(column[j] > 8 * n * ROUNDING * Math.abs(matrix[j * n + j]))) {
        return Optional.empty();
      }
      logScale += Math.log(column[j]) / n;
      divide(column, Math.sqrt(column[j]));
    }
    for (double[] column : columns) {
      divide(column, Math.exp(logScale / 2));
    }
    return Optional.of(new MatrixRoot(logScale, columns));
  }

  static MatrixRoot[] ofEach(Points points) {
    int n = (int) Math.sqrt(points.width());
    return Arrays.stream(points.rows())
        .map(row -> of(row, n).orElseThrow())
        .toArray(MatrixRoot[]::new);
  }

  /** The matrix R S Rᵀ, row after row, where P = RRᵀ and S = Σ exp(logₖ) vₖvₖᵀ. */
  public double[] congruent(double[] logs, double[][] vectors) {
    int n = logs.length;
    double[] matrix = new double[n * n];
    for (int k = 0; k < n; k++) {
      double[] image = new double[n];
      for (int j = 0; j < n; j++) {
        subtract(image, vectors[k][j], columns[j], j);
      }
      double size = Math.exp(logScale + logs[k]);
      for (int entry = 0; entry < matrix.length; entry++) {
        matrix[entry] += size * (image[entry / n] * image[entry % n]);
      }
    }
    return matrix;
  }

  /** The other matrix after the congruence that takes this one to the identity. */
  MatrixRoot whiten(MatrixRoot other) {
    double[][] solved = new double[columns.length][];
    for (int j = 0; j < solved.length; j++) {
      double[] column = other.columns[j].clone();
      for (int k = j; k < column.length; k++) {
        column[k] /= columns[k][k];
        subtract(column, column[k], columns[k], k + 1);
      }
      solved[j] = column;
    }
    return new MatrixRoot(other.logScale - logScale, solved);
  }

  /**
   * The logarithms of the eigenvalues of LLᵀ, in no order. One-sided Jacobi rotations give the
   * small ones as accurately as the large. They overwrite L.
   */
  double[] intoLogEigenvalues() {
    boolean turned = true;
    for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
      turned = false;
      for (int j = 1; j < columns.length; j++) {
        for (int i = 0; i < j; i++) {
          turned |= rotate(columns[i], columns[j]);
        }
      }
    }
    double[] logs = new double[columns.length];
    for (int j = 0; j < logs.length; j++) {
      logs[j] = Math.log(Matrices.dot(columns[j], columns[j]));
    }
    return logs;
  }

  /** Makes two columns orthogonal, and returns whether they were not. */
  private static boolean rotate(double[] one, double[] other) {
    double first = 0;
    double second = 0;
    double cross = 0;
    for (int row = 0; row < one.length; row++) {
      first += one[row] * one[row];
      second += other[row] * other[row];
      cross += one[row] * other[row];
    }
    if (cross * cross <= one.length * ROUNDING * ROUNDING * first * second) {
      return false;
    }
    double gap = (second - first) / 2;
    double tangent = cross / (gap + Math.copySign(Math.sqrt(gap * gap + cross * cross), gap));
    double cosine = 1 / Math.sqrt(1 + tangent * tangent);
    for (int row = 0; row < one.length; row++) {
      double kept = one[row];
      one[row] = cosine * (kept - tangent * other[row]);
      other[row] = cosine * (other[row] + tangent * kept);
    }
    return true;
  }

  static void subtract(double[] vector, double factor, double[] other, int from) {
    for (int row = from; row < vector.length; row++) {
      vector[row] -= factor * other[row];
    }
  }

  static void divide(double[] vector, double divisor) {
    for (int row = 0; row < vector.length; row++) {
      vector[row] /= divisor;
    }
  }
}
