package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The points from which others are predicted: the m nearest, and 2m that thin out with distance.
 * The nearest alone would all lie on one side of a wide gap, and would average little noise. The
 * choice depends on no other point of the query, so a prediction is the same in any batch.
 */
public final class Surroundings {
  /**
   * A point scores its distance over this power of its gap in the max-min order. On a surface, each
   * doubling of the distance then brings half as many points as the one before.
   */
  private static final double THINNING = 2 / 3.0;

  private final MaxMinOrder order;
  private final float[] weights;

  public Surroundings(MaxMinOrder order) {
    this.order = order;
    weights = new float[order.size()];
    for (int rank = 0; rank < weights.length; rank++) {
      weights[rank] = (float) Math.min(Positions.FAR, Math.pow(order.gaps[rank], -THINNING));
    }
  }

  /** Whether the points are so few that every query gets them all. */
  public static boolean takesAll(MaxMinOrder order, int neighbours) {
    return 3L * neighbours >= order.size();
  }

  /**
   * For each of the queries, its points in ascending order. The function is for one thread.
   *
   * @param elsewhere whether to pass over points that coincide with the query
   */
  public IntFunction<int[]> of(Points queries, int neighbours, boolean elsewhere) {
    NeighbourSearch search = new NeighbourSearch(order, order.metric.positions(queries), elsewhere);
    boolean takesAll = takesAll(order, neighbours);
    return query -> {
      int[] ranks =
          takesAll
              ? search.find(query, order.size(), (distance, rank) -> 0)
              : NeighbourSearch.union(
                  search.find(query, neighbours, (distance, rank) -> distance),
                  search.find(query, 2 * neighbours, (distance, rank) -> distance * weights[rank]));
      for (int place = 0; place < ranks.length; place++) {
        ranks[place] = order.points[ranks[place]];
      }
      Arrays.sort(ranks);
      return ranks;
    };
  }
}
