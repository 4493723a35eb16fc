package dev.beltrami.inference.internal.likelihood;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** Points and weights that average a function over a normal distribution, to about 12 digits. */
final class NormalRule {
  /** Gauss–Hermite rules serve if the function is analytic within this many deviations. */
  static final double SMOOTH = 9;

  private static final NormalRule SHORT_HERMITE = standardHermite(6);
  private static final NormalRule LONG_HERMITE = standardHermite(12);
  static final GaussIntegrator LEGENDRE = new GaussIntegratorFactory().legendre(10);

  final double[] points;
  final double[] weights;

  private NormalRule(double[] points, double[] weights) {
    this.points = points;
    this.weights = weights;
  }

  /** For a normal distribution without variance. */
  static NormalRule at(double mean) {
    return new NormalRule(new double[] {mean}, new double[] {1});
  }

  private static NormalRule standardHermite(int size) {
    GaussIntegrator rule = new GaussIntegratorFactory().hermite(size);
    double total = IntStream.range(0, size).mapToDouble(rule::getWeight).sum();
    return new NormalRule(
        IntStream.range(0, size).mapToDouble(node -> Math.sqrt(2) * rule.getPoint(node)).toArray(),
        IntStream.range(0, size).mapToDouble(node -> rule.getWeight(node) / total).toArray());
  }

  /**
   * For a function whose nearest singularities are at centre ± i · width.
   *
   * @param reach how many deviations from the mean matter
   */
  static NormalRule of(double mean, double deviation, double centre, double width, double reach) {
    double distance = width / deviation;
    if (distance >= SMOOTH) {
      return hermite(mean, deviation, distance);
    }
    return distance >= 0.3
        ? trapezoid(mean, deviation, distance, reach)
        : panels(mean, deviation, centre, width, reach);
  }

  /** For a function that is analytic within a distance, in deviations, of at least SMOOTH. */
  static NormalRule hermite(double mean, double deviation, double distance) {
    NormalRule standard = distance >= 30 ? SHORT_HERMITE : LONG_HERMITE;
    double[] points = new double[standard.points.length];
    for (int node = 0; node < points.length; node++) {
      points[node] = mean + deviation * standard.points[node];
    }
    return new NormalRule(points, standard.weights);
  }

  /** In a strip of half-width d, a step h errs by exp(d² / 2 − 2πd / h), which is made e⁻²⁹. */
  private static NormalRule trapezoid(
      double mean, double deviation, double distance, double reach) {
    double step = 2 * Math.PI * distance / (29 + distance * distance / 2);
    int half = (int) (reach / step + 0.5);
    double[] points = new double[2 * half + 1];
    double[] weights = new double[points.length];
    double weight = step * StandardNormal.density(0);
    double ratio = Math.exp(-step * step / 2);
    double decay = ratio * ratio;
    for (int node = 0; node <= half; node++) {
      points[half - node] = mean - node * step * deviation;
      points[half + node] = mean + node * step * deviation;
      weights[half - node] = weight;
      weights[half + node] = weight;
      weight *= ratio;
      ratio *= decay;
    }
    return new NormalRule(points, weights);
  }

  /**
   * Gauss–Legendre panels that follow both the normal and the function, which may be far narrower,
   * and may have a kink at its centre.
   */
  static NormalRule panels(
      double mean, double deviation, double centre, double width, double reach) {
    double from = mean - reach * deviation;
    double to = mean + reach * deviation;
    double[] edges =
        DoubleStream.concat(
                edges(mean, deviation, reach),
                doublings(centre, Math.max(width, 1e-14 * deviation), 4 * deviation)
                    .filter(edge -> edge > from && edge < to))
            .sorted()
            .toArray();
    int size = LEGENDRE.getNumberOfPoints();
    double[] points = new double[(edges.length - 1) * size];
    double[] weights = new double[points.length];
    for (int node = 0; node < points.length; node++) {
      double half = (edges[node / size + 1] - edges[node / size]) / 2;
      points[node] = edges[node / size] + half * (1 + LEGENDRE.getPoint(node % size));
      weights[node] =
          half
              / deviation
              * LEGENDRE.getWeight(node % size)
              * StandardNormal.density((points[node] - mean) / deviation);
    }
    return new NormalRule(points, weights);
  }

  /** Edges about two deviations apart. */
  static DoubleStream edges(double mean, double deviation, double reach) {
    int panels = (int) Math.ceil(reach);
    return IntStream.rangeClosed(0, panels)
        .mapToDouble(edge -> mean + reach * deviation * (2.0 * edge / panels - 1));
  }

  /** The centre, and the points at width, 2 · width, 4 · width … from it, up to a distance. */
  static DoubleStream doublings(double centre, double width, double distance) {
    DoubleStream.Builder edges = DoubleStream.builder().add(centre);
    for (double offset = width; offset < distance; offset *= 2) {
      edges.add(centre - offset).add(centre + offset);
    }
    return edges.build();
  }

  double average(DoubleUnaryOperator function) {
    double sum = 0;
    for (int node = 0; node < points.length; node++) {
      sum += weights[node] * function.applyAsDouble(points[node]);
    }
    return sum;
  }
}
