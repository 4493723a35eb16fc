package dev.beltrami.inference.internal.likelihood;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A density between two coordinates, known at a few nodes. Its distribution function is the
 * Chebyshev series whose derivative, or for counts whose unit difference, matches it there. So a
 * panel of 1e14 counts costs no more than one of 100. A short run of counts is summed in full.
 */
final class DensityPanel {
  private static final int NODES = 17;
  private static final int MOST_SUMMED = 32;

  /**
   * @param places of the nodes, from the panel's start: counts, or fractions of its length
   * @param toSeries from the densities at the nodes to the coefficients of T₁, T₂ …
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Layout(double[] places, DMatrixRMaj toSeries, double[] weights) {}

  private static final Layout CONTINUOUS = layout(Double.POSITIVE_INFINITY);

  /** For lengths that are powers of two, as nearly all are. */
  private static final Map<Double, Layout> DISCRETE = new ConcurrentHashMap<>();

  final double from;
  final double to;
  final double[] nodes;

  /** The density at each node, times the panel's length. */
  final double[] heights;

  /** What each node stands for in a sum over the distribution. */
  final double[] masses;

  final double mass;
  private final boolean discrete;

  /** Empty if every count is a node. */
  private final double[] series;

  DensityPanel(double from, double to, boolean discrete, DoubleUnaryOperator logDensity) {
    this.from = from;
    this.to = to;
    this.discrete = discrete;
    double length = to - from;
    Layout layout = !discrete ? CONTINUOUS : length <= MOST_SUMMED ? null : discreteLayout(length);
    nodes = new double[layout == null ? (int) length : NODES];
    heights = new double[nodes.length];
    masses = new double[nodes.length];
    double logLength = Math.log(length);
    double sum = 0;
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = from + (layout == null ? node : layout.places[node] * (discrete ? 1 : length));
      heights[node] = Math.exp(logDensity.applyAsDouble(nodes[node]) + logLength);
      masses[node] = heights[node] * (layout == null ? 1 / length : layout.weights[node]);
      sum += masses[node];
    }
    mass = sum;
    series =
        layout == null
            ? new double[0]
            : CommonOps_DDRM.mult(layout.toSeries, DMatrixRMaj.wrap(NODES, 1, heights), null).data;
  }

  static double powerOfTwoUpTo(double number) {
    return Math.scalb(1.0, Math.getExponent(number));
  }

  private static Layout discreteLayout(double length) {
    return length == powerOfTwoUpTo(length)
        ? DISCRETE.computeIfAbsent(length, DensityPanel::layout)
        : layout(length);
  }

  /** Chebyshev's extreme points, moved to distinct counts unless there are infinitely many. */
  private static Layout layout(double counts) {
    double[] places = new double[NODES];
    DMatrixRMaj differences = new DMatrixRMaj(NODES, NODES);
    for (int node = 0; node < NODES; node++) {
      double fraction = (1 - Math.cos(Math.PI * node / (NODES - 1))) / 2;
      places[node] = fraction;
      if (Double.isFinite(counts)) {
        places[node] =
            Math.max(node, Math.min(counts - (NODES - node), Math.rint(fraction * (counts - 1))));
        fraction = places[node] / counts;
      }
      // Divided differences of the Chebyshev polynomials, by a recurrence that does not cancel.
      double left = 2 * fraction - 1;
      double right = left + 2 / counts;
      double[] value = {1, right};
      double[] difference = {0, 1};
      for (int degree = 0; degree < NODES; degree++) {
        differences.set(node, degree, 2 * difference[1]);
        difference =
            new double[] {difference[1], 2 * (value[1] + left * difference[1]) - difference[0]};
        value = new double[] {value[1], 2 * right * value[1] - value[0]};
      }
    }
    CommonOps_DDRM.invert(differences);
    double[] weights = new double[NODES];
    for (int node = 0; node < NODES; node++) {
      for (int odd = 0; odd < NODES; odd += 2) {
        weights[node] += 2 * differences.get(odd, node);
      }
    }
    return new Layout(places, differences, weights);
  }

  /** An estimate of the error of its distribution function. */
  double error() {
    return series.length == 0 ? 0 : Math.abs(series[NODES - 1]) + Math.abs(series[NODES - 2]);
  }

  /** Where to divide it. */
  double middle() {
    return from + (discrete ? powerOfTwoUpTo(0.7 * (to - from)) : (to - from) / 2);
  }

  /** Its mass before a coordinate. */
  double before(double x) {
    if (x <= from || x >= to) {
      return x <= from ? 0 : mass;
    }
    if (series.length == 0) {
      return sum(0, (int) (x - from));
    }
    double s = 2 * (x - from) / (to - from) - 1;
    double previous = 1;
    double value = s;
    double sum = 0;
    for (int index = 0; index < NODES; index++) {
      sum += series[index] * (index % 2 == 0 ? value + 1 : value - 1);
      double next = 2 * s * value - previous;
      previous = value;
      value = next;
    }
    return Math.max(0, Math.min(mass, sum));
  }

  /** Its mass from a coordinate on. */
  double after(double x) {
    return series.length == 0 && x > from && x < to
        ? sum((int) (x - from), masses.length)
        : mass - before(x);
  }

  private double sum(int first, int end) {
    double sum = 0;
    for (int node = first; node < end; node++) {
      sum += masses[node];
    }
    return sum;
  }
}
