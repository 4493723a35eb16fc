package dev.beltrami.manifolds.internal.product;

import static dev.beltrami.manifolds.internal.product.ChebyshevCells.NODES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The function Σₙ weightₙ aₙ(s) bₙ(u) of two separations, tabulated where it is asked for. It is
 * singular only where both are zero, so cells are squares that shrink towards that corner: the
 * larger separation's power of two picks a grid of 8 × 8 cells. Each holds a polynomial of total
 * degree 11, good to about 1e-13 of the weights. Thread-safe: two threads may fill one cell, with
 * the same numbers.
 */
final class BivariateTable implements ChordCovariance.Profile {
  private static final int SIDE = 8;
  private static final int BIAS = Double.MAX_EXPONENT;

  /** Below this exponent both separations count as zero. */
  private static final int LEAST_EXPONENT = -1000;

  /** The coefficient of each power in each Chebyshev polynomial. */
  private static final double[][] POWERS = new double[NODES][NODES];

  static {
    POWERS[0][0] = 1;
    POWERS[1][1] = 1;
    for (int degree = 2; degree < NODES; degree++) {
      for (int power = 0; power <= degree; power++) {
        POWERS[degree][power] =
            (power == 0 ? 0 : 2 * POWERS[degree - 1][power - 1]) - POWERS[degree - 2][power];
      }
    }
  }

  private final ChebyshevCells first;
  private final ChebyshevCells second;
  private final int shift;

  /** From the longest time down, as the terms are. */
  private final double[] weights;

  private final @Nullable Grid[] grids = new Grid[2 * BIAS + 2];

  /**
   * Sets up an empty table.
   *
   * @param shift such that 2^shift × u decays as s does
   * @param weights in the order of ascending times
   */
  BivariateTable(ChebyshevCells first, ChebyshevCells second, int shift, double[] weights) {
    this.first = first;
    this.second = second;
    this.shift = shift;
    this.weights = new double[weights.length];
    Arrays.setAll(this.weights, time -> weights[weights.length - 1 - time]);
  }

  /** Final fields make a grid and a cell safe to share without a lock. */
  private static final class Grid {
    /** Cells for each unit of s, and of u. Zero for the grid of the corner itself. */
    final double firstDensity;

    final double secondDensity;

    /** By the two orders of the derivative, and then by the two indices. */
    final @Nullable Cell[] cells = new Cell[9 * SIDE * SIDE];

    Grid(double firstDensity, double secondDensity) {
      this.firstDensity = firstDensity;
      this.secondDensity = secondDensity;
    }
  }

  /** For each power of x in turn, the coefficients of the powers of y. */
  private static final class Cell {
    final double[] coefficients;

    Cell(double[] coefficients) {
      this.coefficients = coefficients;
    }
  }

  @Override
  public double at(int inFirst, int inSecond, double s, double u) {
    int exponent =
        Math.min(BIAS, Math.max(Math.getExponent(s), u == 0 ? -BIAS : Math.getExponent(u) + shift));
    Grid grid = grids[BIAS + exponent];
    if (grid == null) {
      grid = grid(exponent);
      grids[BIAS + exponent] = grid;
    }
    double x = s * grid.firstDensity;
    double y = u * grid.secondDensity;
    int row = (int) x;
    int column = (int) y;
    int place = ((3 * inFirst + inSecond) * SIDE + row) * SIDE + column;
    Cell cell = grid.cells[place];
    if (cell == null) {
      cell = fill(grid, inFirst, inSecond, row, column);
      grid.cells[place] = cell;
    }
    return polynomial(cell.coefficients, 2 * (x - row) - 1, 2 * (y - column) - 1);
  }

  private Grid grid(int exponent) {
    return Math.min(exponent, exponent - shift) < LEAST_EXPONENT
        ? new Grid(0, 0)
        : new Grid(
            Math.scalb(SIDE / 2.0, -Math.min(exponent, first.largestExponent)),
            Math.scalb(SIDE / 2.0, -Math.min(exponent - shift, second.largestExponent)));
  }

  /** Written out in short chains, which the processor overlaps. */
  private static double polynomial(double[] c, double x, double y) {
    double y4 = (y * y) * (y * y);
    double sum = c[77];
    sum = sum * x + (c[75] + y * c[76]);
    sum = sum * x + (c[72] + y * (c[73] + y * c[74]));
    sum = sum * x + cubic(c, 68, y);
    sum = sum * x + (cubic(c, 63, y) + y4 * c[67]);
    sum = sum * x + (cubic(c, 57, y) + y4 * (c[61] + y * c[62]));
    sum = sum * x + (cubic(c, 50, y) + y4 * (c[54] + y * (c[55] + y * c[56])));
    sum = sum * x + (cubic(c, 42, y) + y4 * cubic(c, 46, y));
    sum = sum * x + (cubic(c, 33, y) + y4 * (cubic(c, 37, y) + y4 * c[41]));
    sum = sum * x + (cubic(c, 23, y) + y4 * (cubic(c, 27, y) + y4 * (c[31] + y * c[32])));
    sum =
        sum * x
            + (cubic(c, 12, y) + y4 * (cubic(c, 16, y) + y4 * (c[20] + y * (c[21] + y * c[22]))));
    return sum * x + (cubic(c, 0, y) + y4 * (cubic(c, 4, y) + y4 * cubic(c, 8, y)));
  }

  private static double cubic(double[] c, int at, double y) {
    return c[at] + y * (c[at + 1] + y * (c[at + 2] + y * c[at + 3]));
  }

  private Cell fill(Grid grid, int inFirst, int inSecond, int row, int column) {
    double[] coefficients = new double[NODES * (NODES + 1) / 2];
    if (grid.firstDensity == 0) {
      coefficients[0] = atCorner(inFirst, inSecond);
      return new Cell(coefficients);
    }
    double[][] a = first.coefficients(inFirst, 1 / grid.firstDensity, row);
    double[][] b = second.coefficients(inSecond, 1 / grid.secondDensity, column);
    double[] weighted = new double[Math.min(a[0].length, b[0].length)];
    for (int inX = 0; inX < NODES; inX++) {
      for (int time = 0; time < weighted.length; time++) {
        weighted[time] = weights[time] * a[inX][time];
      }
      double[] inPowersOfY = new double[NODES - inX];
      for (int inY = 0; inY < NODES - inX; inY++) {
        double sum = dot(weighted, b[inY]);
        for (int power = inY; power >= 0; power -= 2) {
          inPowersOfY[power] += sum * POWERS[inY][power];
        }
      }
      for (int power = inX; power >= 0; power -= 2) {
        int start = power * (2 * NODES + 1 - power) / 2;
        for (int inY = 0; inY < inPowersOfY.length; inY++) {
          coefficients[start + inY] += inPowersOfY[inY] * POWERS[inX][power];
        }
      }
    }
    return new Cell(coefficients);
  }

  private double atCorner(int inFirst, int inSecond) {
    double[] a = first.terms.each(inFirst, 0, weights.length);
    Arrays.setAll(a, time -> weights[time] * a[time]);
    return dot(a, second.terms.each(inSecond, 0, weights.length));
  }

  /** Over the length of the first. */
  private static double dot(double[] shorter, double[] longer) {
    double sum = 0;
    for (int index = 0; index < shorter.length; index++) {
      sum += shorter[index] * longer[index];
    }
    return sum;
  }
}
