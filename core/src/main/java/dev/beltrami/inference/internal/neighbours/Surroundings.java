package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The points from which others are predicted: the m nearest, and 2m that thin out with distance.
 * The choice depends on no other point of the query, so a prediction is the same in any batch.
 *
 * <p>Deep in a gap, the whole rim of the gap matters, and several hundred points are needed. That
 * is affordable because all queries in one cell of a fixed lattice then share their points, and so
 * one factorisation. The further a query lies from the data, the larger is its cell.
 */
public final class Surroundings {
  /** A gap's set has at most so many times m points, and at most so many in all. */
  private static final int WIDEST = 16;

  private static final int MOST_IN_GAP = 1000;

  private final MaxMinOrder order;

  /**
   * A point scores its distance over the root of its gap in the max-min order. On a surface, each
   * doubling of the distance then brings a quarter as many points as the one before.
   */
  private final float[] weights;

  /** Which points a query may get. */
  public enum Reach {
    /** As many as a gap calls for. */
    WIDE,
    /** At most 3m. */
    NEAR,
    /** At most 3m, and none that coincides with the query. */
    ELSEWHERE
  }

  private record Cell(double side, List<Double> centre) {}

  public Surroundings(MaxMinOrder order) {
    this.order = order;
    weights = new float[order.size()];
    for (int rank = 0; rank < weights.length; rank++) {
      weights[rank] = (float) Math.min(Positions.FAR, 1 / Math.sqrt(order.gaps[rank]));
    }
  }

  /** Whether the points are so few that every query gets them all. */
  public static boolean takesAll(MaxMinOrder order, int neighbours) {
    return 3L * neighbours >= order.size();
  }

  /** For each query, its points in ascending order. Queries that share them get the same array. */
  public int[][] of(Points queries, int neighbours, Reach reach) {
    int[][] sets = new int[queries.size()][];
    if (takesAll(order, neighbours) && reach != Reach.ELSEWHERE) {
      Arrays.fill(sets, IntStream.range(0, order.size()).toArray());
      return sets;
    }
    Positions positions = order.metric.positions(queries);
    Map<Cell, int[]> shared = new ConcurrentHashMap<>();
    Work.forRanges(
        sets.length,
        256,
        (from, to) -> {
          NeighbourSearch search = new NeighbourSearch(order, positions, reach == Reach.ELSEWHERE);
          for (int query = from; query < to; query++) {
            int[] nearest = search.find(query, neighbours, (distance, rank) -> distance);
            Optional<Cell> cell =
                reach == Reach.WIDE && positions instanceof Positions.Cartesian cartesian
                    ? cell(cartesian.coordinates(query), search.leastScore(), nearest)
                    : Optional.empty();
            sets[query] =
                cell.isPresent()
                    ? shared.computeIfAbsent(cell.get(), own -> around(own, neighbours))
                    : withThinning(search, query, nearest, 2 * neighbours);
          }
        });
    return sets;
  }

  /** The median gap of some ranks, which is about the data's spacing there. */
  private double spacing(int[] ranks) {
    return order.gaps[ranks[ranks.length / 2]];
  }

  /** The cell of a query that lies so far from the data, if that is far beside their spacing. */
  private Optional<Cell> cell(double[] query, double distance, int[] nearest) {
    double side = Math.scalb(1.0, Math.getExponent(distance * Math.sqrt(2.0 / query.length)));
    if (!(side > 1.5 * spacing(nearest) && distance > 0)) {
      return Optional.empty();
    }
    // The lattice moves with the data, and its walls keep clear of a grid's points.
    double[] origin = ((Positions.Cartesian) order.tree.slots).coordinates(0);
    return Optional.of(
        new Cell(
            side,
            IntStream.range(0, query.length)
                .mapToObj(
                    axis ->
                        origin[axis]
                            + side
                                * (Math.floor((query[axis] - origin[axis]) / side + 0.382) + 0.118))
                .toList()));
  }

  private int[] around(Cell cell, int neighbours) {
    double[] centre = cell.centre.stream().mapToDouble(coordinate -> coordinate).toArray();
    NeighbourSearch search =
        new NeighbourSearch(
            order, new Positions.Cartesian(DMatrixRMaj.wrap(1, centre.length, centre)), false);
    int[] nearest = search.find(0, neighbours, (distance, rank) -> distance);
    double count = neighbours * Math.min(WIDEST, 3 * Math.sqrt(cell.side / spacing(nearest)));
    return withThinning(
        search, 0, nearest, (int) Math.max(2 * neighbours, Math.min(MOST_IN_GAP, count)));
  }

  private int[] withThinning(NeighbourSearch search, int query, int[] nearest, int count) {
    int[] points =
        NeighbourSearch.union(
            nearest, search.find(query, count, (distance, rank) -> distance * weights[rank]));
    for (int place = 0; place < points.length; place++) {
      points[place] = order.points[points[place]];
    }
    Arrays.sort(points);
    return points;
  }
}
