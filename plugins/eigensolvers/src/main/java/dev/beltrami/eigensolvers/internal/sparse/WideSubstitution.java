package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;

/** One supernode's part of a triangular solve for many vectors, in the dense back end. */
final class WideSubstitution {
  private WideSubstitution() {}

  static void forward(DMatrixRMaj panel, int[] rows, DMatrixRMaj block) {
    DMatrixRMaj product =
        Dense.algebra().multiply(panel, solveOwnRows(panel, false, rows[0], block));
    for (int row = panel.numCols; row < rows.length; row++) {
      subtractRow(product, row, block, rows[row]);
    }
  }

  static void backward(DMatrixRMaj panel, int[] rows, DMatrixRMaj block) {
    int lanes = block.numCols;
    DMatrixRMaj below = new DMatrixRMaj(rows.length, lanes);
    for (int row = panel.numCols; row < rows.length; row++) {
      System.arraycopy(block.data, rows[row] * lanes, below.data, row * lanes, lanes);
    }
    DMatrixRMaj product = Dense.algebra().multiply(panel, true, below, false);
    for (int row = 0; row < panel.numCols; row++) {
      subtractRow(product, row, block, rows[row]);
    }
    solveOwnRows(panel, true, rows[0], block);
  }

  /** Overwrites them in the block, and returns a copy. */
  private static DMatrixRMaj solveOwnRows(
      DMatrixRMaj panel, boolean transpose, int first, DMatrixRMaj block) {
    int width = panel.numCols;
    DMatrixRMaj solved =
        Dense.algebra()
            .solve(
                Matrices.rowsOf(panel, 0, width),
                transpose,
                Matrices.rowsOf(block, first, first + width));
    System.arraycopy(solved.data, 0, block.data, first * block.numCols, solved.getNumElements());
    return solved;
  }

  private static void subtractRow(DMatrixRMaj source, int from, DMatrixRMaj target, int to) {
    for (int lane = 0, lanes = target.numCols; lane < lanes; lane++) {
      target.data[to * lanes + lane] -= source.data[from * lanes + lane];
    }
  }
}
