package dev.beltrami.inference.internal.model;

import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Small operations on vectors and on the columns of matrices. */
public final class Columns {
  private Columns() {}

  /** The squared length of each column. */
  public static double[] squares(DMatrixRMaj matrix) {
    double[] squares = new double[matrix.numCols];
    for (int row = 0; row < matrix.numRows; row++) {
      for (int column = 0; column < squares.length; column++) {
        double entry = matrix.unsafe_get(row, column);
        squares[column] += entry * entry;
      }
    }
    return squares;
  }

  /** The vector plus a multiple of another. */
  public static double[] plus(double[] vector, double factor, double[] other) {
    double[] sum = new double[vector.length];
    for (int index = 0; index < sum.length; index++) {
      sum[index] = vector[index] + factor * other[index];
    }
    return sum;
  }

  /** A vector whose entries are all the same. */
  public static double[] filled(int size, double entry) {
    double[] vector = new double[size];
    Arrays.fill(vector, entry);
    return vector;
  }

  /** The solution X of LLᵀX = right, given the Cholesky factor L. */
  public static DMatrixRMaj choleskySolve(DMatrixRMaj lower, DMatrixRMaj right) {
    DenseAlgebra algebra = Dense.algebra();
    return algebra.solve(lower, true, algebra.solve(lower, false, right));
  }

  /** A copy of a matrix, with each row times its weight. */
  public static DMatrixRMaj weighted(double[] weights, DMatrixRMaj matrix) {
    DMatrixRMaj weighted = matrix.copy();
    CommonOps_DDRM.multRows(weights, weighted);
    return weighted;
  }

  /** A copy of a block, which may be empty. */
  public static DMatrixRMaj block(DMatrixRMaj matrix, int top, int bottom, int left, int right) {
    DMatrixRMaj block = Matrices.zeros(bottom - top, right - left);
    for (int row = top; row < bottom; row++) {
      System.arraycopy(
          matrix.data,
          row * matrix.numCols + left,
          block.data,
          (row - top) * block.numCols,
          block.numCols);
    }
    return block;
  }

  /** The first rows and columns of a square matrix, or the matrix itself if that is all of it. */
  public static DMatrixRMaj leading(DMatrixRMaj square, int order) {
    return order == square.numRows ? square : block(square, 0, order, 0, order);
  }

  /** Half the log determinant of LLᵀ. */
  public static double logDiagonal(DMatrixRMaj lower) {
    return Arrays.stream(Matrices.diagonal(lower)).map(Math::log).sum();
  }

  /** The functions at a probe, summed over its rows with weights: a column. */
  public static DMatrixRMaj weightedSum(Features functions, Probe probe, double[] weights) {
    DMatrixRMaj sum = Matrices.zeros(functions.size(), 1);
    int step = Math.max(64, probe.batchSize(functions.size()));
    for (int from = 0; from < probe.points().size(); from += step) {
      Work.checkInterrupt();
      int to = Math.min(probe.points().size(), from + step);
      DMatrixRMaj own =
          Matrices.rowsOf(Matrices.column(weights), from * probe.width(), to * probe.width());
      CommonOps_DDRM.multAddTransA(functions.at(probe.range(from, to)), own, sum);
    }
    return sum;
  }
}
