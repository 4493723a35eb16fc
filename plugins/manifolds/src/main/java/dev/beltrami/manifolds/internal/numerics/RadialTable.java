package dev.beltrami.manifolds.internal.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A function G(s) of half a squared distance, with two derivatives, tabulated where it is asked
 * for. Each power of two is cut into cells that hold a polynomial. A cell is found from the bits of
 * s, with no root or logarithm, and cells shrink towards zero, where kernels are singular. The
 * error is that of rounding. Thread-safe: two threads may fill one cell, with the same numbers.
 */
public final class RadialTable implements RadialFunction {
  private static final int NODES = 10;
  private static final int LEAST_BITS = 3;

  /** How many radians of the fastest oscillation one cell may hold. */
  private static final double PHASE_PER_CELL = 0.5;

  private static final double[] ABSCISSAE =
      IntStream.range(0, NODES)
          .mapToDouble(node -> Math.cos(Math.PI * (node + 0.5) / NODES))
          .toArray();

  /** One over the distance from each node to the one so many steps before it. */
  private static final double[] INVERSE_GAPS =
      IntStream.range(0, NODES * NODES)
          .mapToDouble(
              entry ->
                  1
                      / (ABSCISSAE[entry % NODES]
                          - ABSCISSAE[Math.max(0, entry % NODES - entry / NODES)]))
          .toArray();

  /** The function itself, which is slow. */
  public interface Source {
    /** The derivative of this order, from 0 to 2, at each argument. */
    double[] evaluate(int order, double[] arguments);
  }

  private final Source source;
  private final double frequency;
  private final @Nullable Octave[] octaves = new Octave[3 * 2048];

  /** The frequency bounds how fast G oscillates, in radians for each unit of distance. */
  public RadialTable(Source source, double frequency) {
    this.source = source;
    this.frequency = frequency;
  }

  private static final class Octave {
    final int shift;
    final @Nullable Cell[] cells;

    Octave(int bits) {
      shift = 52 - bits;
      cells = new Cell[1 << bits];
    }
  }

  /** Final fields make a cell safe to share without a lock. */
  private static final class Cell {
    final double centre;
    final double inverseRadius;
    // Fields are read without the bounds checks of an array.
    final double c0, c1, c2, c3, c4, c5, c6, c7, c8, c9;

    Cell(double centre, double inverseRadius, double[] c) {
      this.centre = centre;
      this.inverseRadius = inverseRadius;
      c0 = c[0];
      c1 = c[1];
      c2 = c[2];
      c3 = c[3];
      c4 = c[4];
      c5 = c[5];
      c6 = c[6];
      c7 = c[7];
      c8 = c[8];
      c9 = c[9];
    }

    double at(double argument) {
      double x = (argument - centre) * inverseRadius;
      double square = x * x;
      double even = c0 + square * (c2 + square * (c4 + square * (c6 + square * c8)));
      double odd = c1 + square * (c3 + square * (c5 + square * (c7 + square * c9)));
      return even + x * odd;
    }
  }

  @Override
  public double at(int order, double argument) {
    Cell cell = knownCell(order, argument);
    return (cell == null ? newCell(order, argument) : cell).at(argument);
  }

  /**
   * Replaces the first arguments by the function's values. It is taken as zero beyond its reach,
   * and so is its second derivative at zero, which may be infinite.
   */
  public void replace(int order, double[] arguments, int count, double reach) {
    int next = replaceKnown(order, arguments, 0, count, reach);
    while (next < count) {
      newCell(order, arguments[next]);
      next = replaceKnown(order, arguments, next, count, reach);
    }
  }

  /**
   * Stops at the first argument that has no cell yet. If this loop filled cells, the JIT would
   * inline the whole source into it, and take a second to compile it.
   */
  private int replaceKnown(int order, double[] arguments, int from, int to, double reach) {
    for (int index = from; index < to; index++) {
      double argument = arguments[index];
      if (argument > reach || (order == 2 && argument == 0)) {
        arguments[index] = 0;
        continue;
      }
      Cell cell = knownCell(order, argument);
      if (cell == null) {
        return index;
      }
      arguments[index] = cell.at(argument);
    }
    return to;
  }

  private @Nullable Cell knownCell(int order, double argument) {
    long bits = Double.doubleToRawLongBits(argument);
    Octave octave = octaves[2048 * order + (int) (bits >>> 52)];
    return octave == null
        ? null
        : octave.cells[(int) (bits >>> octave.shift) & (octave.cells.length - 1)];
  }

  /** Apart from the look-up, which is then small enough to be inlined. */
  private Cell newCell(int order, double argument) {
    long bits = Double.doubleToRawLongBits(argument);
    int exponent = (int) (bits >>> 52);
    Octave octave = octaves[2048 * order + exponent];
    if (octave == null) {
      double phase = 0.75 * frequency * Math.sqrt(2 * Math.scalb(1.0, exponent - 1023));
      octave =
          new Octave(
              exponent == 0
                  ? 0
                  : Math.max(LEAST_BITS, Math.getExponent(phase / PHASE_PER_CELL) + 1));
      octaves[2048 * order + exponent] = octave;
    }
    Cell cell = exponent == 0 ? constant(order) : fill(order, octave, bits >>> octave.shift);
    octave.cells[(int) (bits >>> octave.shift) & (octave.cells.length - 1)] = cell;
    return cell;
  }

  private Cell constant(int order) {
    return new Cell(0, 0, Arrays.copyOf(source.evaluate(order, new double[] {0}), NODES));
  }

  /**
   * Fills a cell and, where cells are many, its neighbours: a long series is summed faster for many
   * arguments at once.
   */
  private Cell fill(int order, Octave octave, long leadingBits) {
    int count = Math.max(1, Math.min(32, octave.cells.length / 16));
    long first = leadingBits & -count;
    double low = Double.longBitsToDouble(first << octave.shift);
    double radius = (Double.longBitsToDouble((first + 1) << octave.shift) - low) / 2;
    double[] arguments = new double[count * NODES];
    for (int place = 0; place < arguments.length; place++) {
      int cell = place / NODES;
      arguments[place] = low + (2 * cell + 1) * radius + radius * ABSCISSAE[place % NODES];
    }
    double[] values = source.evaluate(order, arguments);
    Cell[] cells = new Cell[count];
    for (int cell = 0; cell < count; cell++) {
      cells[cell] =
          new Cell(
              low + (2 * cell + 1) * radius,
              1 / radius,
              interpolate(Arrays.copyOfRange(values, cell * NODES, (cell + 1) * NODES)));
      octave.cells[(int) (first + cell) & (octave.cells.length - 1)] = cells[cell];
    }
    return cells[(int) (leadingBits - first)];
  }

  /**
   * From values at Chebyshev's nodes to coefficients, in place: divided differences, then
   * multiplied out (Björck and Pereyra).
   */
  private static double[] interpolate(double[] c) {
    for (int step = 1; step < NODES; step++) {
      for (int node = NODES - 1; node >= step; node--) {
        c[node] = (c[node] - c[node - 1]) * INVERSE_GAPS[step * NODES + node];
      }
    }
    for (int step = NODES - 2; step >= 0; step--) {
      for (int node = step; node < NODES - 1; node++) {
        c[node] -= ABSCISSAE[step] * c[node + 1];
      }
    }
    return c;
  }
}
