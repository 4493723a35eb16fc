package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A symmetric matrix as L S Lᵀ, where L is lower triangular and S is a diagonal of signs. Methods
 * overwrite a block of one column or of {@link VectorBlocks#WIDTH}, in the order of elimination.
 */
public final class Factor {
  /** How many supernodes are passed between two looks for an interrupt. */
  private static final int NODES_AT_ONCE = 64;

  final Supernodes supernodes;

  /** The columns of each supernode, row after row. */
  private final double[][] panels;

  /** Where S is −1. */
  private final int[] negative;

  Factor(Supernodes supernodes, double[][] panels, int[] negative) {
    this.supernodes = supernodes;
    this.panels = panels;
    this.negative = negative;
  }

  public boolean isPositive() {
    return negative.length == 0;
  }

  /** It shares the factor's numbers. */
  DMatrixRMaj panel(int node) {
    return DMatrixRMaj.wrap(supernodes.rows[node].length, supernodes.width(node), panels[node]);
  }

  /** Of LLᵀ. The stream's sum is compensated, which differences of large determinants need. */
  double logDeterminant() {
    double[] diagonal = new double[supernodes.order.length];
    for (int node = 0; node < panels.length; node++) {
      for (int column = 0, width = supernodes.width(node); column < width; column++) {
        diagonal[supernodes.firstColumn[node] + column] = panels[node][column * width + column];
      }
    }
    return 2 * Arrays.stream(diagonal).map(Math::log).sum();
  }

  /** Applies the inverse of the matrix. */
  public void solve(DMatrixRMaj block) {
    forward(block);
    for (int row : negative) {
      for (int at = row * block.numCols; at < (row + 1) * block.numCols; at++) {
        block.data[at] = -block.data[at];
      }
    }
    backward(block);
  }

  /** Applies L⁻¹. */
  void forward(DMatrixRMaj block) {
    for (int node = 0; node < panels.length; node++) {
      checkInterrupt(node);
      if (isZero(block, node)) {
        continue;
      }
      if (block.numCols == 1) {
        Substitution.forward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      } else {
        BlockSubstitution.forward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      }
    }
  }

  /** A sparse right side reaches only the supernodes between its entries and the root. */
  private boolean isZero(DMatrixRMaj block, int node) {
    int end = supernodes.firstColumn[node + 1] * block.numCols;
    for (int at = supernodes.firstColumn[node] * block.numCols; at < end; at++) {
      if (block.data[at] != 0) {
        return false;
      }
    }
    return true;
  }

  /** Applies L⁻ᵀ. */
  void backward(DMatrixRMaj block) {
    for (int node = panels.length - 1; node >= 0; node--) {
      checkInterrupt(node);
      if (block.numCols == 1) {
        Substitution.backward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      } else {
        BlockSubstitution.backward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      }
    }
  }

  /** Applies L. */
  void multiplyByRoot(DMatrixRMaj block) {
    int lanes = block.numCols;
    for (int node = panels.length - 1; node >= 0; node--) {
      checkInterrupt(node);
      int[] rows = supernodes.rows[node];
      int width = supernodes.width(node);
      for (int row = rows.length - 1; row >= 0; row--) {
        for (int lane = 0; lane < lanes; lane++) {
          double sum = row < width ? 0 : block.data[rows[row] * lanes + lane];
          for (int column = 0, end = Math.min(width, row + 1); column < end; column++) {
            sum +=
                panels[node][row * width + column] * block.data[(rows[0] + column) * lanes + lane];
          }
          block.data[rows[row] * lanes + lane] = sum;
        }
      }
    }
  }

  private static void checkInterrupt(int node) {
    if (node % NODES_AT_ONCE == 0) {
      Work.checkInterrupt();
    }
  }

  /** L with every entry stored. */
  public DMatrixRMaj denseRoot() {
    DMatrixRMaj root = Matrices.zeros(supernodes.order.length, supernodes.order.length);
    for (int node = 0; node < panels.length; node++) {
      int[] rows = supernodes.rows[node];
      int width = supernodes.width(node);
      for (int row = 0; row < rows.length; row++) {
        System.arraycopy(
            panels[node],
            row * width,
            root.data,
            root.getIndex(rows[row], rows[0]),
            Math.min(width, row + 1));
      }
    }
    return root;
  }
}
