package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Small operations on matrices that cost no more than reading them. */
public final class Matrices {
  private Matrices() {}

  /** A matrix of zeros, or an error before the allocation if it cannot fit in memory. */
  public static DMatrixRMaj zeros(int rows, int columns) {
    requireRoom(rows, columns);
    return new DMatrixRMaj(rows, columns);
  }

  /** Fails if a matrix of this shape cannot fit in memory. */
  public static void requireRoom(int rows, int columns) {
    long entries = (long) rows * columns;
    if (entries > 1 << 20
        && (entries > Integer.MAX_VALUE - 8 || 8 * entries > Runtime.getRuntime().maxMemory())) {
      throw new BeltramiException(
          String.format(
              Locale.ROOT,
              "A %d × %d matrix needs %.1f GB. One matrix can hold 17 GB, and Java's heap is"
                  + " limited to %.1f GB. Work on fewer points at once, or raise the limit with"
                  + " -Xmx in BELTRAMI_JAVA_OPTS.",
              rows,
              columns,
              8e-9 * entries,
              1e-9 * Runtime.getRuntime().maxMemory()));
    }
  }

  /** A matrix of one column that shares the array. */
  public static DMatrixRMaj column(double[] values) {
    return DMatrixRMaj.wrap(values.length, 1, values);
  }

  /** A copy of one column. */
  public static double[] columnOf(DMatrixRMaj matrix, int column) {
    double[] values = new double[matrix.numRows];
    for (int row = 0; row < values.length; row++) {
      values[row] = matrix.data[row * matrix.numCols + column];
    }
    return values;
  }

  /** A copy of the rows {@code from <= index < to}. */
  public static DMatrixRMaj rowsOf(DMatrixRMaj matrix, int from, int to) {
    return DMatrixRMaj.wrap(
        to - from,
        matrix.numCols,
        Arrays.copyOfRange(matrix.data, from * matrix.numCols, to * matrix.numCols));
  }

  /** A copy of the diagonal. */
  public static double[] diagonal(DMatrixRMaj square) {
    double[] diagonal = new double[order(square)];
    Arrays.setAll(diagonal, index -> square.unsafe_get(index, index));
    return diagonal;
  }

  /** A transposed copy. */
  public static DMatrixRMaj transpose(DMatrixRMaj matrix) {
    return CommonOps_DDRM.transpose(matrix, null);
  }

  /** Copies the lower triangle over the upper, in place, and returns the matrix. */
  public static DMatrixRMaj symmetrize(DMatrixRMaj square) {
    int order = order(square);
    int tile = 32;
    // Each band of rows is written from the band of columns below it.
    Work.forRanges(
        order,
        order < 512 ? order : tile,
        (top, bottom) -> {
          for (int left = top; left < order; left += tile) {
            for (int row = top; row < bottom; row++) {
              for (int column = Math.max(left, row + 1), end = Math.min(order, left + tile);
                  column < end;
                  column++) {
                square.data[row * order + column] = square.data[column * order + row];
              }
            }
          }
        });
    return square;
  }

  /** A copy of the first {@code factors.length} columns, each times its factor. */
  public static DMatrixRMaj scaleColumns(DMatrixRMaj matrix, double[] factors) {
    Objects.checkFromToIndex(0, factors.length, matrix.numCols);
    DMatrixRMaj scaled = zeros(matrix.numRows, factors.length);
    for (int row = 0; row < matrix.numRows; row++) {
      for (int column = 0; column < factors.length; column++) {
        scaled.data[row * factors.length + column] =
            matrix.data[row * matrix.numCols + column] * factors[column];
      }
    }
    return scaled;
  }

  /** One or more matrices side by side. */
  public static DMatrixRMaj beside(List<DMatrixRMaj> parts) {
    DMatrixRMaj all =
        zeros(parts.get(0).numRows, parts.stream().mapToInt(part -> part.numCols).sum());
    int left = 0;
    for (DMatrixRMaj part : parts) {
      for (int row = 0; row < part.numRows; row++) {
        System.arraycopy(
            part.data, row * part.numCols, all.data, row * all.numCols + left, part.numCols);
      }
      left += part.numCols;
    }
    return all;
  }

  /** The sum of products, over the length of the first. */
  public static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int index = 0; index < left.length; index++) {
      sum += left[index] * right[index];
    }
    return sum;
  }

  /** The number of rows of a matrix that must be square. */
  public static int order(DMatrixRMaj square) {
    if (square.numRows != square.numCols) {
      throw new BeltramiException(
          "A square matrix is needed, not " + square.numRows + " × " + square.numCols + ".");
    }
    return square.numRows;
  }

  /** Zeros in the shape of a product, or an error if the factors do not fit together. */
  public static DMatrixRMaj productShape(
      DMatrixRMaj left, boolean transposeLeft, DMatrixRMaj right, boolean transposeRight) {
    int columns = transposeLeft ? left.numRows : left.numCols;
    int rows = transposeRight ? right.numCols : right.numRows;
    if (columns != rows) {
      throw new BeltramiException(
          "A matrix of " + columns + " columns cannot multiply one of " + rows + " rows.");
    }
    return zeros(
        transposeLeft ? left.numCols : left.numRows,
        transposeRight ? right.numRows : right.numCols);
  }
}
