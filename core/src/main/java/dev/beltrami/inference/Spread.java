package dev.beltrami.inference;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The size of a data set's numbers and a few of its points, from which a fit chooses where to start
 * and how far to look.
 *
 * @param values how many of the rows are values and not vectors
 * @param mean of the values
 * @param squares the sum of squares of vectors, and of values about their mean
 */
record Spread(long rows, long values, double mean, double squares, List<Probe> sample) {
  private static final int SAMPLE_POINTS = 200;

  static Spread of(Observations data) {
    double[] values =
        data.blocks().stream()
            .filter(block -> block.level() > 0)
            .flatMapToDouble(
                block ->
                    IntStream.range(0, block.values.length)
                        .mapToDouble(row -> block.residual(row, 0)))
            .toArray();
    double mean = Arrays.stream(values).average().orElse(0);
    double squares =
        Arrays.stream(data.byRow(block -> row -> Math.pow(block.residual(row, mean), 2))).sum();
    return new Spread(
        data.rows(),
        values.length,
        mean,
        squares,
        data.select(evenly(data.size(), SAMPLE_POINTS)).probes());
  }

  /** At most so many indices, evenly spaced. */
  static int[] evenly(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(index -> (int) ((long) index * size / count)).toArray();
  }

  Spread merge(Spread other) {
    double share = other.values / (double) Math.max(1, values + other.values);
    double gap = other.mean - mean;
    return new Spread(
        rows + other.rows,
        values + other.values,
        mean + share * gap,
        squares + other.squares + values * share * gap * gap,
        rows >= Math.min(SAMPLE_POINTS, other.rows) ? sample : other.sample);
  }

  /**
   * The mean square about a constant. Data that have none take the constant's square, or else 1.
   */
  double meanSquare(double constant) {
    double square = (squares + values * Math.pow(mean - constant, 2)) / rows;
    return square > 1e-26 * constant * constant ? square : constant != 0 ? constant * constant : 1;
  }

  /** The average prior variance of the sampled measurements. */
  double priorVariance(Kernel kernel) {
    return sample.stream()
        .flatMapToDouble(probe -> Arrays.stream(kernel.diagonal(probe)))
        .average()
        .orElse(1);
  }

  /** How far the sampled points reach from one of them, or else the size of the manifold. */
  double extent(Manifold manifold) {
    Points points = sample.stream().map(Probe::points).reduce(Points::concat).orElseThrow();
    double whole =
        Double.isFinite(manifold.volume()) && manifold.dimension() > 0
            ? Math.pow(manifold.volume(), 1.0 / manifold.dimension())
            : 1;
    return Arrays.stream(manifold.distances(points.range(0, 1), points).data)
        .filter(distance -> distance > 0 && Double.isFinite(distance))
        .max()
        .orElse(whole);
  }

  /** The least noise variance of the methods that divide by it. */
  double leastNoise(double constant) {
    return Anchors.LEAST_JITTER * meanSquare(constant);
  }

  static String describeLeastNoise(double least) {
    return "Added jitter, since this method divides by the noise variance: it was raised to "
        + Numbers.brief(least)
        + ", which is "
        + Numbers.brief(Anchors.LEAST_JITTER)
        + " times the data's mean square.";
  }
}
