package dev.beltrami.inference.internal.neighbours;

import java.util.Arrays;

/** Finds the points of an order with the least scores. It has scratch space, for one thread. */
final class NeighbourSearch {
  /** What a point scores. It never falls as the distance or the rank rises. */
  @FunctionalInterface
  interface Score {
    float of(float distance, int rank);
  }

  static final float EXCLUDED = Float.POSITIVE_INFINITY;

  private final MaxMinOrder order;
  private final BallTree tree;
  private final float[][] scratch;
  private final Positions queries;

  /** The keys of the best points so far, ascending. */
  private long[] best = {};

  /** Points no further away than this are passed over. */
  private final float tooNear;

  /** With {@code elsewhere}, points that coincide with the query are passed over. */
  NeighbourSearch(MaxMinOrder order, Positions queries, boolean elsewhere) {
    this.order = order;
    this.queries = queries;
    tree = order.tree;
    scratch = tree.scratch();
    tooNear = elsewhere ? 0 : -1;
  }

  /** The ranks of at most so many points, ascending. Of equal scores the lower rank wins. */
  int[] find(int query, int count, Score score) {
    long none = BallTree.key(EXCLUDED, 0);
    best = best.length == count ? best : new long[count];
    Arrays.fill(best, none);
    visit(query, 1, score);
    int found = count;
    while (found > 0 && best[found - 1] == none) {
      found--;
    }
    int[] ranks = new int[found];
    for (int place = 0; place < found; place++) {
      ranks[place] = (int) best[place];
    }
    Arrays.sort(ranks);
    return ranks;
  }

  /** The score of the best point that the last search found. */
  float leastScore() {
    return BallTree.number(best[0]);
  }

  private void visit(int query, int node, Score score) {
    float[] distances = scratch[BallTree.level(node)];
    int step = tree.step(node);
    if (step == 0) {
      int start = tree.start(node);
      int end = tree.end(node);
      tree.slots.distances(queries, query, start, end, distances);
      for (int slot = start; slot < end; slot++) {
        int rank = order.rankInSlot[slot];
        long key = BallTree.key(score.of(distances[slot - start], rank), rank);
        if (key < best[best.length - 1] && distances[slot - start] > tooNear) {
          insert(key);
        }
      }
      return;
    }
    int first = node << step;
    int count = 1 << step;
    tree.centres.distances(queries, query, first, first + count, distances);
    // The nearest balls go first, so that the others can be passed over.
    for (int visited = 0; visited < count; visited++) {
      int next = 0;
      for (int child = 1; child < count; child++) {
        next = distances[child] < distances[next] ? child : next;
      }
      int rank = order.firstRank[first + next];
      float least = score.of(tree.nearest(first + next, distances[next]), rank);
      distances[next] = EXCLUDED;
      if (BallTree.key(least, rank) < best[best.length - 1]) {
        visit(query, first + next, score);
      }
    }
  }

  private void insert(long key) {
    int place = best.length - 1;
    for (; place > 0 && best[place - 1] > key; place--) {
      best[place] = best[place - 1];
    }
    best[place] = key;
  }

  /** The numbers of two ascending arrays, each once. */
  static int[] union(int[] one, int[] other) {
    int[] both = new int[unionSize(one, other)];
    for (int place = 0, left = 0, right = 0; place < both.length; place++) {
      int a = left < one.length ? one[left] : Integer.MAX_VALUE;
      int b = right < other.length ? other[right] : Integer.MAX_VALUE;
      both[place] = Math.min(a, b);
      left += a <= b ? 1 : 0;
      right += b <= a ? 1 : 0;
    }
    return both;
  }

  static int unionSize(int[] one, int[] other) {
    int shared = 0;
    for (int left = 0, right = 0; left < one.length && right < other.length; ) {
      int a = one[left];
      int b = other[right];
      shared += a == b ? 1 : 0;
      left += a <= b ? 1 : 0;
      right += b <= a ? 1 : 0;
    }
    return one.length + other.length - shared;
  }
}
