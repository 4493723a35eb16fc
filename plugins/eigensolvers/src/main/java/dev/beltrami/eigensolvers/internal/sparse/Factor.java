package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * The factors LDLᵀ of K − σM, by columns, which suits its narrow supernodes. Solves take eight
 * vectors at once, with one row of the block held in registers, so that each entry of L is read
 * once for all of them.
 */
public final class Factor {
  private final Pattern pattern;
  private final double[] values;
  private final double[] pivots;

  /** Where the entries of L below the diagonal lie, column after column. The same for every σ. */
  static final class Pattern {
    final int[] starts;
    final int[] rows;

    Pattern(Supernodes supernodes) {
      starts = new int[supernodes.order.length + 1];
      for (int column = 0, node = 0; column + 1 < starts.length; column++) {
        node += column == supernodes.firstColumn[node + 1] ? 1 : 0;
        long end =
            starts[column]
                + (long) supernodes.rows[node].length
                - (column - supernodes.firstColumn[node])
                - 1;
        if (end > Integer.MAX_VALUE - 8) {
          throw new BeltramiException(
              "The sparse factorisation would have more than two billion entries, which is the limit. Use a coarser mesh or a smaller graph.");
        }
        starts[column + 1] = (int) end;
      }
      rows = new int[starts[starts.length - 1]];
      for (int column = 0, node = 0; column + 1 < starts.length; column++) {
        node += column == supernodes.firstColumn[node + 1] ? 1 : 0;
        int[] shared = supernodes.rows[node];
        int count = starts[column + 1] - starts[column];
        System.arraycopy(shared, shared.length - count, rows, starts[column], count);
      }
    }
  }

  Factor(Pattern pattern, double[] values, double[] pivots) {
    this.pattern = pattern;
    this.values = values;
    this.pivots = pivots;
  }

  /** Overwrites a block of {@link VectorBlocks#WIDTH} columns with (K − σM)⁻¹ times it. */
  public void solve(DMatrixRMaj block) {
    for (int column = 0; column < pivots.length; column++) {
      forward(column, block.data);
    }
    for (int column = pivots.length - 1; column >= 0; column--) {
      backward(column, block.data);
    }
  }

  public boolean isPositive() {
    return Arrays.stream(pivots).allMatch(pivot -> pivot > 0);
  }

  /** L √D with every entry stored, if the pivots are positive. */
  public DMatrixRMaj denseRoot() {
    DMatrixRMaj root = Matrices.zeros(pivots.length, pivots.length);
    for (int column = 0; column < pivots.length; column++) {
      double scale = Math.sqrt(pivots[column]);
      root.set(column, column, scale);
      for (int entry = pattern.starts[column]; entry < pattern.starts[column + 1]; entry++) {
        root.set(pattern.rows[entry], column, values[entry] * scale);
      }
    }
    return root;
  }

  /** Overwrites a block with L √D times it. */
  void multiplyByRoot(DMatrixRMaj block) {
    for (int column = pivots.length - 1; column >= 0; column--) {
      for (int lane = 0; lane < VectorBlocks.WIDTH; lane++) {
        double scaled = block.unsafe_get(column, lane) * Math.sqrt(pivots[column]);
        block.unsafe_set(column, lane, scaled);
        for (int entry = pattern.starts[column]; entry < pattern.starts[column + 1]; entry++) {
          block.data[VectorBlocks.WIDTH * pattern.rows[entry] + lane] += values[entry] * scaled;
        }
      }
    }
  }

  /** L √D as panels, if the pivots are positive. */
  PanelFactor inPanels(FrontLayout layout) {
    Supernodes supernodes = layout.supernodes;
    double[][] panels = new double[supernodes.rows.length][];
    for (int node = 0, entry = 0; node < panels.length; node++) {
      int width = supernodes.width(node);
      panels[node] = new double[supernodes.rows[node].length * width];
      for (int column = 0; column < width; column++) {
        double scale = Math.sqrt(pivots[supernodes.firstColumn[node] + column]);
        panels[node][column * width + column] = scale;
        for (int row = column + 1; row < supernodes.rows[node].length; row++) {
          panels[node][row * width + column] = values[entry++] * scale;
        }
      }
    }
    return new PanelFactor(layout, panels);
  }

  private void forward(int column, double[] x) {
    int[] rows = pattern.rows;
    int own = VectorBlocks.WIDTH * column;
    double x0 = x[own];
    double x1 = x[own + 1];
    double x2 = x[own + 2];
    double x3 = x[own + 3];
    double x4 = x[own + 4];
    double x5 = x[own + 5];
    double x6 = x[own + 6];
    double x7 = x[own + 7];
    for (int entry = pattern.starts[column], end = pattern.starts[column + 1];
        entry < end;
        entry++) {
      double value = values[entry];
      int at = VectorBlocks.WIDTH * rows[entry];
      x[at] -= value * x0;
      x[at + 1] -= value * x1;
      x[at + 2] -= value * x2;
      x[at + 3] -= value * x3;
      x[at + 4] -= value * x4;
      x[at + 5] -= value * x5;
      x[at + 6] -= value * x6;
      x[at + 7] -= value * x7;
    }
  }

  private void backward(int column, double[] x) {
    int[] rows = pattern.rows;
    int own = VectorBlocks.WIDTH * column;
    double inverse = 1 / pivots[column];
    double x0 = x[own] * inverse;
    double x1 = x[own + 1] * inverse;
    double x2 = x[own + 2] * inverse;
    double x3 = x[own + 3] * inverse;
    double x4 = x[own + 4] * inverse;
    double x5 = x[own + 5] * inverse;
    double x6 = x[own + 6] * inverse;
    double x7 = x[own + 7] * inverse;
    for (int entry = pattern.starts[column + 1] - 1, start = pattern.starts[column];
        entry >= start;
        entry--) {
      double value = values[entry];
      int at = VectorBlocks.WIDTH * rows[entry];
      x0 -= value * x[at];
      x1 -= value * x[at + 1];
      x2 -= value * x[at + 2];
      x3 -= value * x[at + 3];
      x4 -= value * x[at + 4];
      x5 -= value * x[at + 5];
      x6 -= value * x[at + 6];
      x7 -= value * x[at + 7];
    }
    x[own] = x0;
    x[own + 1] = x1;
    x[own + 2] = x2;
    x[own + 3] = x3;
    x[own + 4] = x4;
    x[own + 5] = x5;
    x[own + 6] = x6;
    x[own + 7] = x7;
  }
}
