package dev.beltrami.manifolds.internal.product;

import dev.beltrami.manifolds.internal.numerics.RadialTerms;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The {@link RadialTerms} of one factor as Chebyshev series, on the cells that a {@link
 * BivariateTable} asks for. Thread-safe.
 */
final class ChebyshevCells {
  static final int NODES = 12;

  /** The value of each Chebyshev polynomial at each node. */
  private static final double[][] COSINES = new double[NODES][NODES];

  static {
    for (int degree = 0; degree < NODES; degree++) {
      for (int node = 0; node < NODES; node++) {
        COSINES[degree][node] = Math.cos(Math.PI * degree * (node + 0.5) / NODES);
      }
    }
  }

  final RadialTerms terms;

  /** The exponent of the largest separation: 0 on a sphere, where it is below 2. */
  final int largestExponent;

  private final Map<Key, double[][]> known = new ConcurrentHashMap<>();

  private record Key(int order, double width, int index) {}

  ChebyshevCells(RadialTerms terms, int largestExponent) {
    this.terms = terms;
    this.largestExponent = largestExponent;
  }

  /** By degree and then by time, for a derivative between index × width and the next multiple. */
  double[][] coefficients(int order, double width, int index) {
    return known.computeIfAbsent(new Key(order, width, index), this::expand);
  }

  private double[][] expand(Key cell) {
    // In the cell at zero, it is the other factor that ends the times too short for its width.
    int count = terms.countAt(Math.max(1, cell.index) * cell.width);
    double[][] coefficients = new double[NODES][count];
    for (int node = 0; node < NODES; node++) {
      double[] values =
          terms.each(cell.order, (cell.index + (1 + COSINES[1][node]) / 2) * cell.width, count);
      for (int degree = 0; degree < NODES; degree++) {
        double weight = (degree == 0 ? 1.0 : 2.0) / NODES * COSINES[degree][node];
        double[] sum = coefficients[degree];
        for (int time = 0; time < count; time++) {
          sum[time] += weight * values[time];
        }
      }
    }
    return coefficients;
  }
}
