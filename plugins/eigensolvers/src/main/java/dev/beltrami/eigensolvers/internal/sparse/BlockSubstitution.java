package dev.beltrami.eigensolvers.internal.sparse;

import static dev.beltrami.eigensolvers.internal.sparse.VectorBlocks.WIDTH;

/**
 * One supernode's part of a triangular solve for eight vectors. One row of the block stays in
 * registers, so that each entry of L is read once for all of them.
 */
final class BlockSubstitution {
  /** The backward solve goes down the columns of so many rows at once, which stay in the cache. */
  private static final int BAND = 128;

  private BlockSubstitution() {}

  static void forward(double[] panel, int[] rows, int width, double[] x) {
    for (int row = 0; row < rows.length; row++) {
      double scale = row < width ? 1 / panel[row * width + row] : 1;
      gather(panel, row * width, 1, rows, 0, Math.min(row, width), x, rows[row], scale);
    }
  }

  static void backward(double[] panel, int[] rows, int width, double[] x) {
    for (int top = (rows.length - 1) / BAND * BAND; top >= 0; top -= BAND) {
      int bottom = Math.min(rows.length, top + BAND);
      for (int column = Math.min(width, bottom) - 1; column >= 0; column--) {
        int from = Math.max(top, column + 1);
        double scale = column >= top ? 1 / panel[column * width + column] : 1;
        gather(panel, from * width + column, width, rows, from, bottom, x, rows[column], scale);
      }
    }
  }

  /**
   * Subtracts multiples of the block's {@code rows[from]} to {@code rows[to - 1]} from one of its
   * rows, and scales that. The multipliers lie in the panel, a stride apart.
   */
  private static void gather(
      double[] panel,
      int start,
      int stride,
      int[] rows,
      int from,
      int to,
      double[] x,
      int row,
      double scale) {
    int own = WIDTH * row;
    double x0 = x[own];
    double x1 = x[own + 1];
    double x2 = x[own + 2];
    double x3 = x[own + 3];
    double x4 = x[own + 4];
    double x5 = x[own + 5];
    double x6 = x[own + 6];
    double x7 = x[own + 7];
    for (int index = to - 1, entry = start + (index - from) * stride;
        index >= from;
        index--, entry -= stride) {
      double value = panel[entry];
      int at = WIDTH * rows[index];
      x0 -= value * x[at];
      x1 -= value * x[at + 1];
      x2 -= value * x[at + 2];
      x3 -= value * x[at + 3];
      x4 -= value * x[at + 4];
      x5 -= value * x[at + 5];
      x6 -= value * x[at + 6];
      x7 -= value * x[at + 7];
    }
    x[own] = x0 * scale;
    x[own + 1] = x1 * scale;
    x[own + 2] = x2 * scale;
    x[own + 3] = x3 * scale;
    x[own + 4] = x4 * scale;
    x[own + 5] = x5 * scale;
    x[own + 6] = x6 * scale;
    x[own + 7] = x7 * scale;
  }
}
