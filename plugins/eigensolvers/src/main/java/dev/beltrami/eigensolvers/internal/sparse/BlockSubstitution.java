package dev.beltrami.eigensolvers.internal.sparse;

import static dev.beltrami.eigensolvers.internal.sparse.VectorBlocks.WIDTH;

/**
 * One supernode's part of a triangular solve for eight vectors. Two rows of the block stay in
 * registers while they take their multiples of the others, so that arithmetic sets the pace, and
 * not memory.
 */
final class BlockSubstitution {
  /** The backward solve goes down the columns of so many rows at once, which stay in the cache. */
  private static final int BAND = 64;

  private BlockSubstitution() {}

  static void forward(double[] panel, int[] rows, int width, double[] x) {
    for (int row = 0; row < width; row += 2) {
      int next = Math.min(row + 1, width - 1);
      subtract(panel, row * width, next * width, 1, rows, 0, row, x, rows[row], rows[next]);
      finish(panel, width, row, next, rows[0], x);
    }
    for (int row = width; row < rows.length; row += 2) {
      int next = Math.min(row + 1, rows.length - 1);
      subtract(panel, row * width, next * width, 1, rows, 0, width, x, rows[row], rows[next]);
    }
  }

  static void backward(double[] panel, int[] rows, int width, double[] x) {
    for (int top = (rows.length - 1) / BAND * BAND; top >= 0; top -= BAND) {
      int bottom = Math.min(rows.length, top + BAND);
      for (int column = (Math.min(width, bottom) - 1) / 2 * 2; column >= 0; column -= 2) {
        int next = Math.min(column + 1, width - 1);
        int from = Math.max(top, next + 1);
        subtract(
            panel,
            from * width + column,
            from * width + next,
            width,
            rows,
            from,
            bottom,
            x,
            rows[column],
            rows[next]);
        if (column >= top) {
          finish(panel, width, next, column, rows[0], x);
        }
      }
    }
  }

  /** Solves with a 2 × 2 block of the diagonal, for one row and then another, if they differ. */
  private static void finish(double[] panel, int width, int one, int other, int first, double[] x) {
    int at = WIDTH * (first + one);
    double inverse = 1 / panel[one * width + one];
    for (int lane = 0; lane < WIDTH; lane++) {
      x[at + lane] *= inverse;
    }
    if (one != other) {
      int to = WIDTH * (first + other);
      double coupling = panel[Math.max(one, other) * width + Math.min(one, other)];
      double otherInverse = 1 / panel[other * width + other];
      for (int lane = 0; lane < WIDTH; lane++) {
        x[to + lane] = (x[to + lane] - coupling * x[at + lane]) * otherInverse;
      }
    }
  }

  /**
   * Subtracts multiples of the block's {@code rows[from]} to {@code rows[to - 1]} from two of its
   * rows, which may be the same. Their multipliers lie in the panel, a stride apart.
   */
  private static void subtract(
      double[] panel,
      int oneStart,
      int otherStart,
      int stride,
      int[] rows,
      int from,
      int to,
      double[] x,
      int oneRow,
      int otherRow) {
    int one = WIDTH * oneRow;
    int other = WIDTH * otherRow;
    double a0 = x[one];
    double a1 = x[one + 1];
    double a2 = x[one + 2];
    double a3 = x[one + 3];
    double a4 = x[one + 4];
    double a5 = x[one + 5];
    double a6 = x[one + 6];
    double a7 = x[one + 7];
    double b0 = x[other];
    double b1 = x[other + 1];
    double b2 = x[other + 2];
    double b3 = x[other + 3];
    double b4 = x[other + 4];
    double b5 = x[other + 5];
    double b6 = x[other + 6];
    double b7 = x[other + 7];

    for (int index = from, step = 0; index < to; index++, step += stride) {
      double a = panel[oneStart + step];
      double b = panel[otherStart + step];
      int at = WIDTH * rows[index];
      a0 -= a * x[at];
      b0 -= b * x[at];
      a1 -= a * x[at + 1];
      b1 -= b * x[at + 1];
      a2 -= a * x[at + 2];
      b2 -= b * x[at + 2];
      a3 -= a * x[at + 3];
      b3 -= b * x[at + 3];
      a4 -= a * x[at + 4];
      b4 -= b * x[at + 4];
      a5 -= a * x[at + 5];
      b5 -= b * x[at + 5];
      a6 -= a * x[at + 6];
      b6 -= b * x[at + 6];
      a7 -= a * x[at + 7];
      b7 -= b * x[at + 7];
    }
    x[one] = a0;
    x[one + 1] = a1;
    x[one + 2] = a2;
    x[one + 3] = a3;
    x[one + 4] = a4;
    x[one + 5] = a5;
    x[one + 6] = a6;
    x[one + 7] = a7;
    x[other] = b0;
    x[other + 1] = b1;
    x[other + 2] = b2;
    x[other + 3] = b3;
    x[other + 4] = b4;
    x[other + 5] = b5;
    x[other + 6] = b6;
    x[other + 7] = b7;
  }
}
