package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.Progress;
import dev.beltrami.geometry.Points;
import java.util.Arrays;

/**
 * The order in which each point is the farthest from all those before it (Guinness, 2018). Every
 * beginning of it covers the data evenly. A point's place in it is its rank.
 */
public final class MaxMinOrder {
  final BallTree tree;

  /** The point of each rank. */
  public final int[] points;

  /** The distance from each rank's point to its nearest predecessor. It never rises. */
  final float[] gaps;

  final int[] rankInSlot;

  /** The least rank in each node of the tree. */
  final int[] firstRank;

  /** The slot of each point. */
  final int[] slotOfPoint;

  public final Metric metric;

  public MaxMinOrder(Metric metric, Points all) {
    this.metric = metric;
    points = new int[all.size()];
    gaps = new float[all.size()];
    rankInSlot = new int[all.size()];
    try (Progress progress = Progress.start("Ordering the points", all.size())) {
      tree = new BallTree(metric.positions(all));
      new Traversal().run(progress);
    }
    slotOfPoint = new int[points.length];
    for (int slot = 0; slot < points.length; slot++) {
      slotOfPoint[tree.points[slot]] = slot;
    }
    firstRank = new int[2 << tree.depth];
    for (int node = firstRank.length - 1; node > 0; node--) {
      firstRank[node] =
          tree.step(node) == 0
              ? Arrays.stream(rankInSlot, tree.start(node), tree.end(node)).min().orElseThrow()
              : Math.min(firstRank[2 * node], firstRank[2 * node + 1]);
    }
  }

  public int size() {
    return points.length;
  }

  public int rank(int point) {
    return rankInSlot[slotOfPoint[point]];
  }

  /**
   * Each node keeps the key of its point that is farthest from those taken, or −1 if none is left.
   */
  private final class Traversal {
    private final float[] gapInSlot = new float[points.length];
    private final long[] widest = new long[2 << tree.depth];
    private final float[][] scratch = tree.scratch();

    void run(Progress progress) {
      Arrays.fill(gapInSlot, Float.MAX_VALUE);
      Arrays.fill(widest, Long.MAX_VALUE);
      int slot = points.length / 2;
      for (int rank = 0; rank < points.length; rank++) {
        points[rank] = tree.points[slot];
        gaps[rank] = gapInSlot[slot];
        rankInSlot[slot] = rank;
        gapInSlot[slot] = -1;
        take(slot, 1);
        slot = (int) widest[1];
        if (rank % 256 == 255) {
          progress.advance(256);
        }
      }
      gaps[0] = gaps[Math.min(1, gaps.length - 1)];
    }

    /** Narrows the gaps in a node, now that the point in a slot is taken. */
    private void take(int slot, int node) {
      float[] distances = scratch[BallTree.level(node)];
      int step = tree.step(node);
      long most = -1;
      if (step == 0) {
        int start = tree.start(node);
        int end = tree.end(node);
        tree.slots.distances(tree.slots, slot, start, end, distances);
        for (int own = start; own < end; own++) {
          if (distances[own - start] < gapInSlot[own]) {
            gapInSlot[own] = distances[own - start];
          }
          most = Math.max(most, BallTree.key(gapInSlot[own], own));
        }
      } else {
        int first = node << step;
        int home = (int) ((((slot + 1L) << BallTree.level(first)) - 1) / points.length);
        home += Integer.highestOneBit(first);
        tree.centres.distances(tree.slots, slot, first, (node + 1) << step, distances);
        for (int child = first; child < (node + 1) << step; child++) {
          if (child == home
              || BallTree.key(tree.nearest(child, distances[child - first]), Integer.MAX_VALUE)
                  < widest[child]) {
            take(slot, child);
          }
          most = Math.max(most, widest[child]);
        }
      }
      widest[node] = most;
    }
  }
}
