package dev.beltrami.mesh.internal.io;

import dev.beltrami.Work;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Triangulates the polygons for which a fan would cover ground that lies outside them. */
final class Polygons {
  static final int MOST_CORNERS = 2000;

  private final double[] positions;
  private final List<Integer> ring;
  private final Vector3 normal;

  private Polygons(double[] positions, List<Integer> ring, Vector3 normal) {
    this.positions = positions;
    this.ring = ring;
    this.normal = normal;
  }

  /**
   * Rewrites the fan of the triangles {@code from <= face < to}, if one of them faces backwards.
   * Returns false if it stays folded.
   */
  static boolean unfold(double[] positions, int[] corners, int from, int to) {
    Work.checkInterrupt();
    List<Integer> ring = new ArrayList<>(List.of(corners[3 * from], corners[3 * from + 1]));
    Vector3 normal = Vector3.ZERO;
    for (int face = from; face < to; face++) {
      ring.add(corners[3 * face + 2]);
      normal =
          normal.plus(
              normal(positions, corners[3 * face], corners[3 * face + 1], corners[3 * face + 2]));
    }
    Polygons polygon = new Polygons(positions, ring, normal);
    if (IntStream.range(from, to)
        .noneMatch(
            face ->
                polygon.turn(corners[3 * face], corners[3 * face + 1], corners[3 * face + 2])
                    < 0)) {
      return true;
    }
    int[] clipped =
        ring.size() > MOST_CORNERS || polygon.isWarpedQuadrilateral()
            ? new int[0]
            : polygon.clipEars();
    System.arraycopy(clipped, 0, corners, 3 * from, clipped.length);
    return clipped.length > 0;
  }

  private static Vector3 normal(double[] positions, int first, int second, int third) {
    return Vector3.normal(
        Vector3.at(positions, first), Vector3.at(positions, second), Vector3.at(positions, third));
  }

  /**
   * 1 for a left turn about the polygon's normal, −1 for a right turn, 0 within rounding of none.
   */
  private int turn(int first, int second, int third) {
    double share = normal(positions, first, second, third).dot(normal) / normal.dot(normal);
    return share > 1e-12 ? 1 : share < -1e-12 ? -1 : 0;
  }

  /**
   * Cuts off a convex corner whose triangle holds no other vertex, until none is left. Empty if
   * that fails.
   */
  private int[] clipEars() {
    IntStream.Builder triangles = IntStream.builder();
    for (int place = 0, misses = 0; ring.size() >= 3; place = (place + 1) % ring.size()) {
      Work.checkInterrupt();
      int before = ring.get((place + ring.size() - 1) % ring.size());
      int tip = ring.get(place);
      int after = ring.get((place + 1) % ring.size());
      // A corner without an area is taken only when a whole round has found no other.
      int turn = turn(before, tip, after);
      if (turn > 0 ? isEmpty(before, tip, after) : turn == 0 && misses >= ring.size()) {
        triangles.add(before).add(tip).add(after);
        ring.remove(place);
        misses = 0;
      } else if (++misses > 2 * ring.size()) {
        return new int[0];
      }
    }
    return triangles.build().toArray();
  }

  private boolean isEmpty(int first, int second, int third) {
    for (int other : ring) {
      if (other != first
          && other != second
          && other != third
          && turn(first, second, other) >= 0
          && turn(second, third, other) >= 0
          && turn(third, first, other) >= 0) {
        return false;
      }
    }
    return true;
  }

  /** Each diagonal gives another surface, and the fan's is the one that other programs show. */
  private boolean isWarpedQuadrilateral() {
    Vector3 side = Vector3.at(positions, ring.get(1)).minus(Vector3.at(positions, ring.get(0)));
    return ring.size() == 4
        && Math.abs(side.dot(normal.unit())) > 1e-3 * Math.sqrt(normal.length());
  }
}
