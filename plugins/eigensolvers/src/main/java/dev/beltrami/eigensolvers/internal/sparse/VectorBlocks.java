package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** Products with blocks of eight long vectors, unrolled so that a row stays in registers. */
public final class VectorBlocks {
  public static final int WIDTH = 8;

  private VectorBlocks() {}

  /**
   * Applies an operation to the columns of a matrix, in blocks whose rows are in the given order.
   */
  static DMatrixRMaj map(
      DMatrixRMaj right, int[] order, int width, Consumer<DMatrixRMaj> overwrite) {
    if (right.numRows != order.length) {
      throw new BeltramiException(
          "A matrix of order "
              + order.length
              + " needs a right-hand side with as many rows, but was given "
              + right.numRows
              + " rows.");
    }
    DMatrixRMaj result = Matrices.zeros(right.numRows, right.numCols);
    Dense.onAllCores(
        right.numCols,
        width,
        (from, to) -> {
          DMatrixRMaj block = Matrices.zeros(order.length, width);
          for (int row = 0; row < order.length; row++) {
            System.arraycopy(
                right.data, order[row] * right.numCols + from, block.data, row * width, to - from);
          }
          overwrite.accept(block);
          for (int row = 0; row < order.length; row++) {
            System.arraycopy(
                block.data, row * width, result.data, order[row] * right.numCols + from, to - from);
          }
        });
    return result;
  }

  /** Sets product = matrix × block. */
  public static void multiply(SymmetricSparse matrix, DMatrixRMaj block, DMatrixRMaj product) {
    double[] x = block.data;
    for (int row = 0; row < block.numRows; row++) {
      double sum0 = 0;
      double sum1 = 0;
      double sum2 = 0;
      double sum3 = 0;
      double sum4 = 0;
      double sum5 = 0;
      double sum6 = 0;
      double sum7 = 0;
      for (int entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
        double value = matrix.value(entry);
        int at = WIDTH * matrix.column(entry);
        sum0 += value * x[at];
        sum1 += value * x[at + 1];
        sum2 += value * x[at + 2];
        sum3 += value * x[at + 3];
        sum4 += value * x[at + 4];
        sum5 += value * x[at + 5];
        sum6 += value * x[at + 6];
        sum7 += value * x[at + 7];
      }
      product.data[WIDTH * row] = sum0;
      product.data[WIDTH * row + 1] = sum1;
      product.data[WIDTH * row + 2] = sum2;
      product.data[WIDTH * row + 3] = sum3;
      product.data[WIDTH * row + 4] = sum4;
      product.data[WIDTH * row + 5] = sum5;
      product.data[WIDTH * row + 6] = sum6;
      product.data[WIDTH * row + 7] = sum7;
    }
  }
}
