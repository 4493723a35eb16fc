package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A balanced binary tree of balls, which needs only distances. The root is node 1, and node k has
 * the children 2k and 2k + 1. The points are stored leaf after leaf, each in a slot.
 *
 * <p>A search descends several levels at a step, so that it asks for distances in batches.
 */
final class BallTree {
  final int depth;

  /** The point in each slot. */
  final int[] points;

  final Positions slots;
  final Positions centres;
  private final float[] radii;
  private final int levelsPerStep;

  BallTree(Positions positions) {
    // A call to a manifold's distances costs as much as a few hundred distances.
    boolean isCheap = positions instanceof Positions.Cartesian;
    levelsPerStep = isCheap ? 2 : 6;
    int leafSize = isCheap ? 24 : 192;
    depth = 32 - Integer.numberOfLeadingZeros((positions.size() - 1) / leafSize);
    points = IntStream.range(0, positions.size()).toArray();
    int[] centreOf = new int[2 << depth];
    radii = new float[2 << depth];
    for (int level = 0; level <= depth; level++) {
      int first = 1 << level;
      Work.forRanges(
          first,
          Math.max(1, first / 64),
          (from, to) -> {
            for (int node = first + from; node < first + to; node++) {
              centreOf[node] = split(positions, node);
            }
          });
    }
    slots = positions.select(points);
    centres = positions.select(centreOf);
  }

  /**
   * Sorts a node's points along the line between two that lie far apart, and returns the point
   * nearest to the middle of that line, which is the ball's centre.
   */
  private int split(Positions all, int node) {
    int start = start(node);
    int[] own = Arrays.copyOfRange(points, start, end(node));
    Positions part = all.select(own);
    float[] fromOne = distances(part, farthest(distances(part, 0)));
    float[] fromOther = distances(part, farthest(fromOne));
    long[] keys = new long[own.length];
    int centre = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int place = 0; place < own.length; place++) {
      double one = (double) fromOne[place] * fromOne[place];
      double other = (double) fromOther[place] * fromOther[place];
      int bits = Float.floatToRawIntBits((float) (one - other));
      keys[place] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | own[place];
      if (one + other < least) {
        least = one + other;
        centre = place;
      }
    }
    float[] fromCentre = distances(part, centre);
    radii[node] = fromCentre[farthest(fromCentre)];
    Arrays.sort(keys);
    for (int place = 0; place < own.length; place++) {
      points[start + place] = (int) keys[place];
    }
    return own[centre];
  }

  private static float[] distances(Positions part, int point) {
    float[] distances = new float[part.size()];
    part.distances(part, point, 0, part.size(), distances);
    return distances;
  }

  private static int farthest(float[] distances) {
    int farthest = 0;
    for (int place = 1; place < distances.length; place++) {
      farthest = distances[place] > distances[farthest] ? place : farthest;
    }
    return farthest;
  }

  static int level(int node) {
    return 31 - Integer.numberOfLeadingZeros(node);
  }

  /** The first slot of a node. */
  int start(int node) {
    return (int) (((long) (node - Integer.highestOneBit(node)) * points.length) >> level(node));
  }

  int end(int node) {
    return (int) (((node + 1L - Integer.highestOneBit(node)) * points.length) >> level(node));
  }

  /** How many levels a search descends from a node. It is zero at a leaf. */
  int step(int node) {
    return Math.min(levelsPerStep, depth - level(node));
  }

  /** Room for the distances that a search needs at each level. */
  float[][] scratch() {
    return new float[depth + 1][Math.max(1 << levelsPerStep, (points.length >> depth) + 1)];
  }

  /** No point of the node is nearer than this to a point that lies so far from its centre. */
  float nearest(int node, float toCentre) {
    float gap = 0.999999f * toCentre - 1.000001f * radii[node];
    return gap > 0 ? gap : 0;
  }

  /** Keys ascend with a number that is not negative, and among equal numbers with the index. */
  static long key(float number, int index) {
    return (long) Float.floatToRawIntBits(number) << 32 | index;
  }

  static float number(long key) {
    return Float.intBitsToFloat((int) (key >>> 32));
  }
}
