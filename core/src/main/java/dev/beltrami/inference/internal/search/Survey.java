package dev.beltrami.inference.internal.search;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.DataScale;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The distances from a few of the observed points to the others, on the axis of each length scale.
 * They give each length its own scale, whatever its unit, and a fit a subset to start on.
 */
public final class Survey {
  private static final int CENTRES = 16;
  private static final int MOST_POINTS = 20_000;
  private static final int CLUSTERS = 4;

  private final Map<String, LengthAxis> axes = new HashMap<>();
  private final long size;

  /** From each centre to each point: the squared distance, with each axis scaled to its extent. */
  private final DMatrixRMaj joint;

  Survey(Problem problem, List<String> lengths) {
    size = problem.size();
    Points points =
        problem.kept() == null
            ? problem.scale().points()
            : problem.data().thinned(MOST_POINTS).points();
    // Between the ends, where sorted data have their edges.
    int count = Math.min(CENTRES, points.size());
    Points centres =
        points.select(
            IntStream.range(0, count)
                .map(index -> (int) ((index + 0.5) * points.size() / count))
                .toArray());
    Kernel kernel = problem.given().kernel();
    List<DMatrixRMaj> distances =
        lengths.stream().map(name -> kernel.distances(name, centres, points)).toList();
    joint = Matrices.zeros(lengths.isEmpty() ? 0 : count, points.size());
    for (DMatrixRMaj own : distances) {
      double extent = LengthAxis.extent(own).orElse(1);
      Arrays.setAll(joint.data, entry -> joint.data[entry] + Math.pow(own.data[entry] / extent, 2));
    }
    int[] neighbours = IntStream.range(0, joint.numRows).map(this::nearestElsewhere).toArray();
    // The points that were left out lie between those that were measured.
    double thinning =
        Math.pow(points.size() / (double) size, 1.0 / Math.max(1, kernel.manifold().dimension()));
    for (int index = 0; index < lengths.size(); index++) {
      DMatrixRMaj own = distances.get(index);
      double given = kernel.parameter(lengths.get(index)).value();
      double extent = LengthAxis.extent(own).orElse(given);
      double spacing =
          Math.max(1e-6 * extent, thinning * DataScale.median(LengthAxis.nearest(own)));
      double toNeighbour =
          thinning
              * DataScale.median(
                  IntStream.range(0, count)
                      .mapToDouble(centre -> own.get(centre, neighbours[centre])));
      double shortest = Math.min(extent / 4, 0.75 * Math.max(spacing, toNeighbour));
      // If all points coincide on this axis, the extent is a length scale already.
      DoubleUnaryOperator scale =
          LengthAxis.extent(own).isPresent()
              ? lengthScales(own, centres, points)
              : DoubleUnaryOperator.identity();
      axes.put(
          lengths.get(index),
          new LengthAxis(
              scale.applyAsDouble(spacing),
              scale.applyAsDouble(shortest),
              scale.applyAsDouble(extent)));
    }
  }

  /** Turns these distances into length scales. The two differ only on some discrete spaces. */
  private static DoubleUnaryOperator lengthScales(DMatrixRMaj own, Points centres, Points points) {
    Manifold space = points.manifold();
    Factored product = space.capability(Factored.class).orElse(null);
    if (product == null) {
      return space.dimension() == 0
              && Arrays.equals(own.data, space.distances(centres, points).data)
          ? distance ->
              space
                  .capability(HeatKernel.class)
                  .map(heat -> heat.lengthScaleFor(distance))
                  .orElse(distance)
          : distance -> distance;
    }
    // At most one factor has these distances, and the others leave them as they are.
    return IntStream.range(0, product.factors().size())
        .filter(factor -> product.factors().get(factor).dimension() == 0)
        .mapToObj(
            factor ->
                lengthScales(
                    own, product.project(centres, factor), product.project(points, factor)))
        .reduce(DoubleUnaryOperator.identity(), DoubleUnaryOperator::andThen);
  }

  private int nearestElsewhere(int centre) {
    int nearest = 0;
    for (int point = 1; point < joint.numCols; point++) {
      if (joint.get(centre, nearest) == 0
          || (joint.get(centre, point) > 0 && key(centre, point) < key(centre, nearest))) {
        nearest = point;
      }
    }
    return nearest;
  }

  /** In single precision, so that rounding does not decide between equal distances on a grid. */
  private float key(int centre, int point) {
    return (float) joint.get(centre, point);
  }

  public LengthAxis axis(String length) {
    return Objects.requireNonNull(axes.get(length));
  }

  /**
   * So many of the observed points: half of them from everywhere, and half in a few clusters that
   * are complete at their centres and thin out, so that pairs lie at every distance.
   */
  public int[] scattered(int count) {
    return subset(
        count, CLUSTERS, count / 2 / CLUSTERS, Math.max(1, joint.numCols * CLUSTERS / 8.0 / count));
  }

  /** So many of the observed points, in two patches that are as dense as the data. */
  public int[] patches(int count) {
    return subset(count, 2, count / 2, 1);
  }

  /** Clusters whose outer third reaches so many times further, and then points from everywhere. */
  private int[] subset(int count, int clusters, int each, double reach) {
    Set<Integer> chosen = new TreeSet<>();
    for (int cluster = 0; cluster < clusters && joint.numRows > 0; cluster++) {
      int centre = (2 * cluster + 1) * joint.numRows / (2 * clusters);
      // The bits of a float that is not negative sort as it does.
      long[] byDistance =
          IntStream.range(0, joint.numCols)
              .mapToLong(point -> (long) Float.floatToIntBits(key(centre, point)) << 32 | point)
              .sorted()
              .toArray();
      int core = 2 * each / 3;
      for (int place = 0; place < Math.min(each, byDistance.length); place++) {
        int rank =
            (int) (place * Math.pow(reach, Math.max(0, place - core) / (double) (each - core)));
        chosen.add((int) ((int) byDistance[rank] * size / joint.numCols));
      }
    }
    // At random, since even steps could fall in step with a cycle in the data.
    RandomGenerator random = Seeds.generator(0);
    while (chosen.size() < Math.min(count, size)) {
      chosen.add((int) random.nextLong(size));
    }
    return chosen.stream().mapToInt(point -> point).toArray();
  }
}
