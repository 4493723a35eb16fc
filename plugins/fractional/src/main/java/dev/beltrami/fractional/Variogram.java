package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.internal.evaluation.Lazy;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The mean square increment of a field as a function of geodesic distance. Pairs of points are put
 * in bins of equal width in log distance. For a fractional field the result grows as distance^(2α)
 * at short range, so it gives a quick estimate of the Hurst index α.
 *
 * <pre>{@code
 * Variogram variogram = Variogram.of(points, values).between(0.05, 0.5).bins(8);
 * double alpha = variogram.hurst();
 * }</pre>
 *
 * <p>By default there are 10 bins. They run from the 0.05% quantile of the distances between pairs
 * to the 5% quantile, and both ends are raised if there are few pairs. A variogram is immutable and
 * thread-safe, and is computed when a result is first needed.
 */
public final class Variogram {
  private static final int DEFAULT_BINS = 10;
  private static final int ROWS_FOR_RANGE = 512;

  /** The squared increments between a range of the points and all up to the end of that range. */
  private interface Increments {
    SquaredIncrement rows(int from, int to);
  }

  private interface SquaredIncrement {
    double square(int one, int other);
  }

  private record DistanceRange(double shortest, double longest) {}

  private record Bin(double distance, double meanSquare, long pairs) {}

  private final Points points;
  private final Increments increments;
  private final @Nullable DistanceRange range;
  private final int binCount;
  private final Lazy<List<Bin>> bins = new Lazy<>(this::measure);

  private Variogram(
      Points points, Increments increments, @Nullable DistanceRange range, int binCount) {
    if (points.size() < 3) {
      throw new BeltramiException(
          "A variogram needs at least 3 points, not " + points.size() + ".");
    }
    this.points = points;
    this.increments = increments;
    this.range = range;
    this.binCount = binCount;
  }

  /**
   * Makes the empirical variogram of data.
   *
   * @param points at least 3 points
   * @param draws one or more arrays, each with a value for every point. The squared increments are
   *     averaged over them
   * @throws BeltramiException if there are too few points or no draws, or an array has the wrong
   *     length or a value that is not finite
   */
  public static Variogram of(Points points, double[]... draws) {
    Numbers.requirePositive(draws.length, "The number of draws");
    double[][] byPoint = new double[points.size()][draws.length];
    for (int draw = 0; draw < draws.length; draw++) {
      if (draws[draw].length != points.size()) {
        throw new BeltramiException(
            "There are " + points.size() + " points but " + draws[draw].length + " values.");
      }
      for (int point = 0; point < byPoint.length; point++) {
        if (!Double.isFinite(draws[draw][point])) {
          throw new BeltramiException(
              "Value "
                  + point
                  + " is "
                  + draws[draw][point]
                  + ". Leave out the points that have no value.");
        }
        byPoint[point][draw] = draws[draw][point];
      }
    }
    return new Variogram(
        points,
        (from, to) -> (one, other) -> meanSquareGap(byPoint[one], byPoint[other]),
        null,
        DEFAULT_BINS);
  }

  /**
   * Makes the theoretical variogram of a kernel, over the same pairs as an empirical one.
   *
   * @param points at least 3 points of the kernel's manifold
   * @param kernel any scalar kernel
   * @throws BeltramiException if there are too few points, or they lie on another manifold
   */
  public static Variogram of(Points points, Kernel kernel) {
    double[] variances = kernel.diagonal(Probe.values(points));
    Increments exact =
        (from, to) -> {
          DMatrixRMaj covariances = upTo(points, from, to, kernel::matrix);
          return (one, other) ->
              variances[one] + variances[other] - 2 * covariances.get(one - from, other);
        };
    return new Variogram(points, exact, null, DEFAULT_BINS);
  }

  /** The first range is paired with itself, as one object, so that half its matrix is computed. */
  private static DMatrixRMaj upTo(
      Points points, int from, int to, BiFunction<Points, Points, DMatrixRMaj> matrix) {
    Points columns = points.range(0, to);
    return matrix.apply(columns.range(from, to), columns);
  }

  private static double meanSquareGap(double[] one, double[] other) {
    double sum = 0;
    for (int draw = 0; draw < one.length; draw++) {
      sum += (one[draw] - other[draw]) * (one[draw] - other[draw]);
    }
    return sum / one.length;
  }

  /**
   * Sets the range of distances. Pairs outside it are left out.
   *
   * @param shortest the lower end, in the manifold's unit of length
   * @param longest the upper end
   * @throws BeltramiException unless both are finite and 0 &lt; shortest &lt; longest
   */
  public Variogram between(double shortest, double longest) {
    if (!(shortest > 0 && shortest < longest && Double.isFinite(longest))) {
      throw new BeltramiException(
          "The distances must be positive, finite and ascending, but are "
              + Numbers.brief(shortest)
              + " and "
              + Numbers.brief(longest)
              + ".");
    }
    return new Variogram(points, increments, new DistanceRange(shortest, longest), binCount);
  }

  /**
   * Sets the number of bins. Those that hold no pair are left out of the results.
   *
   * @param count at least 1. The default is 10
   * @throws BeltramiException if the count is not positive
   */
  public Variogram bins(int count) {
    Numbers.requirePositive(count, "The number of bins");
    return new Variogram(points, increments, range, count);
  }

  private DistanceRange defaultRange() {
    int rows =
        Math.min(points.size(), Math.min(ROWS_FOR_RANGE, Math.max(16, (1 << 22) / points.size())));
    Points some =
        points.select(
            IntStream.range(0, rows)
                .map(row -> (int) ((long) row * points.size() / rows))
                .toArray());
    double[] sorted =
        Arrays.stream(points.manifold().distances(some, points).data)
            .filter(distance -> distance > 0 && Double.isFinite(distance))
            .sorted()
            .toArray();
    if (sorted.length == 0) {
      throw new BeltramiException(
          "No two of the " + points.size() + " points are at a positive, finite distance.");
    }
    // Each pair is there twice. The margin keeps a grid's equal distances together.
    double shortest = sorted[Math.min(sorted.length / 20, Math.max(60, sorted.length / 2000))];
    double longest = sorted[Math.min(sorted.length - 1, Math.max(600, sorted.length / 20))];
    return new DistanceRange(shortest * (1 - 1e-9), Math.max(longest, 2 * shortest) * (1 + 1e-9));
  }

  private List<Bin> measure() {
    DistanceRange kept = range != null ? range : defaultRange();
    double width = Math.log(kept.longest / kept.shortest) / binCount;
    double[] logDistances = new double[binCount];
    double[] squares = new double[binCount];
    long[] pairs = new long[binCount];
    int step = Math.max(1, (1 << 22) / points.size());
    for (int from = 0; from < points.size(); from += step) {
      Work.checkInterrupt();
      int to = Math.min(points.size(), from + step);
      DMatrixRMaj distances = upTo(points, from, to, points.manifold()::distances);
      SquaredIncrement pair = increments.rows(from, to);
      for (int one = from; one < to; one++) {
        for (int other = 0; other < one; other++) {
          double distance = distances.unsafe_get(one - from, other);
          if (distance >= kept.shortest && distance <= kept.longest) {
            int bin = Math.min(binCount - 1, (int) (Math.log(distance / kept.shortest) / width));
            logDistances[bin] += Math.log(distance);
            squares[bin] += pair.square(one, other);
            pairs[bin]++;
          }
        }
      }
    }
    return IntStream.range(0, binCount)
        .filter(bin -> pairs[bin] > 0)
        .mapToObj(
            bin ->
                new Bin(
                    Math.exp(logDistances[bin] / pairs[bin]),
                    squares[bin] / pairs[bin],
                    pairs[bin]))
        .toList();
  }

  /** The geometric mean distance in each bin. */
  public double[] distances() {
    return bins.get().stream().mapToDouble(Bin::distance).toArray();
  }

  /** The mean of (f(x) − f(z))² in each bin: twice what geostatistics calls the semivariance. */
  public double[] meanSquares() {
    return bins.get().stream().mapToDouble(Bin::meanSquare).toArray();
  }

  /** The number of pairs in each bin. */
  public long[] pairs() {
    return bins.get().stream().mapToLong(Bin::pairs).toArray();
  }

  /**
   * Fits a line to the log mean square against the log distance, by weighted least squares. A bin's
   * weight is its number of pairs, but at most the number of points, because pairs that share
   * points are not independent.
   *
   * @return the slope of the line, which estimates 2α
   * @throws BeltramiException if fewer than two bins hold pairs, or all increments in a bin are
   *     zero
   */
  public double slope() {
    List<Bin> all = bins.get();
    if (all.size() < 2) {
      throw new BeltramiException(
          "A slope needs pairs in two bins, but "
              + all.size()
              + " have any. Widen the range with between(…), or give more points.");
    } else if (all.stream().anyMatch(bin -> !(bin.meanSquare > 0))) {
      throw new BeltramiException(
          "The values do not vary within a bin, so its mean square is zero and the log-log slope is undefined. Use fewer bins, or longer distances with between(…).");
    }
    double[] weights =
        all.stream().mapToDouble(bin -> Math.min(bin.pairs, points.size())).toArray();
    double[] x = Arrays.stream(distances()).map(Math::log).toArray();
    double mean = Matrices.dot(weights, x) / Arrays.stream(weights).sum();
    Arrays.setAll(weights, bin -> weights[bin] * (x[bin] - mean));
    return Matrices.dot(weights, Arrays.stream(meanSquares()).map(Math::log).toArray())
        / Matrices.dot(weights, x);
  }

  /**
   * Estimates the Hurst index as half the {@link #slope}. The estimate is too low if the values are
   * noisy, or the distances approach the size of the manifold.
   *
   * @throws BeltramiException if there is no slope
   */
  public double hurst() {
    return slope() / 2;
  }

  @Override
  public String toString() {
    List<Bin> all = bins.get();
    String summary = "Variogram of " + points + " from " + Arrays.stream(pairs()).sum() + " pairs";
    return all.size() < 2 || all.stream().anyMatch(bin -> !(bin.meanSquare > 0))
        ? summary
        : summary
            + ": slope "
            + Numbers.brief(slope())
            + " between distances "
            + Numbers.brief(all.get(0).distance)
            + " and "
            + Numbers.brief(all.get(all.size() - 1).distance);
  }
}
