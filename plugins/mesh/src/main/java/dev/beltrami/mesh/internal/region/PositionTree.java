package dev.beltrami.mesh.internal.region;

import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A k-d tree of positions. Each range of the array has its median, along one axis, in the middle.
 */
final class PositionTree {
  private final Vector3[] positions;
  private final int[] axes;

  /** There must be at least one. */
  PositionTree(List<Vector3> given) {
    positions = given.toArray(Vector3[]::new);
    axes = new int[positions.length];
    build(0, positions.length);
  }

  private static double along(Vector3 position, int axis) {
    return axis == 0 ? position.x() : axis == 1 ? position.y() : position.z();
  }

  private double spread(int from, int to, int axis) {
    var range =
        Arrays.stream(positions, from, to).mapToDouble(at -> along(at, axis)).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private void build(int from, int to) {
    if (to - from < 2) {
      return;
    }
    int wider = spread(from, to, 0) > spread(from, to, 1) ? 0 : 1;
    int axis = spread(from, to, wider) > spread(from, to, 2) ? wider : 2;
    Arrays.sort(positions, from, to, Comparator.comparingDouble(at -> along(at, axis)));
    int middle = (from + to) >>> 1;
    axes[middle] = axis;
    build(from, middle);
    build(middle + 1, to);
  }

  Vector3 nearest(Vector3 point) {
    return search(0, positions.length, point, positions[0]);
  }

  private Vector3 search(int from, int to, Vector3 point, Vector3 known) {
    if (from == to) {
      return known;
    }
    int middle = (from + to) >>> 1;
    Vector3 best =
        point.distance(positions[middle]) < point.distance(known) ? positions[middle] : known;
    double beyond = along(point, axes[middle]) - along(positions[middle], axes[middle]);
    best = beyond < 0 ? search(from, middle, point, best) : search(middle + 1, to, point, best);
    if (Math.abs(beyond) >= point.distance(best)) {
      return best;
    }
    return beyond < 0 ? search(middle + 1, to, point, best) : search(from, middle, point, best);
  }
}
