package dev.beltrami.mesh.internal.surface;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A hierarchy of boxes over the faces, for finding the point of the surface nearest to a position.
 */
public final class FaceTree {
  private static final int LEAF_FACES = 8;

  private final Triangles triangles;
  private final int[] faces;
  private final Node root;

  FaceTree(Triangles triangles) {
    this.triangles = triangles;
    faces =
        IntStream.range(0, triangles.faceCount())
            .filter(face -> triangles.area(face) > 0)
            .toArray();
    root = build(0, faces.length);
  }

  private record Node(Vector3 low, Vector3 high, int from, int to, List<Node> children) {
    double squaredGap(Vector3 point) {
      Vector3 gap = point.minus(greatest(low, least(high, point)));
      return gap.dot(gap);
    }
  }

  private static Vector3 least(Vector3 one, Vector3 other) {
    return new Vector3(
        Math.min(one.x(), other.x()), Math.min(one.y(), other.y()), Math.min(one.z(), other.z()));
  }

  private static Vector3 greatest(Vector3 one, Vector3 other) {
    return new Vector3(
        Math.max(one.x(), other.x()), Math.max(one.y(), other.y()), Math.max(one.z(), other.z()));
  }

  private Node build(int from, int to) {
    Vector3 low = triangles.position(triangles.corners[3 * faces[from]]);
    Vector3 high = low;
    for (int corner = 3 * from; corner < 3 * to; corner++) {
      Vector3 position = triangles.position(triangles.corners[3 * faces[corner / 3] + corner % 3]);
      low = least(low, position);
      high = greatest(high, position);
    }
    if (to - from <= LEAF_FACES) {
      return new Node(low, high, from, to, List.of());
    }
    // Sorts the faces along the box's longest side, by a key with the place there in its high bits.
    Vector3 extent = high.minus(low);
    double longest = Math.max(extent.x(), Math.max(extent.y(), extent.z()));
    Vector3 axis =
        extent.x() == longest
            ? new Vector3(1, 0, 0)
            : extent.y() == longest ? new Vector3(0, 1, 0) : new Vector3(0, 0, 1);
    long[] keys = new long[to - from];
    for (int index = from; index < to; index++) {
      double place =
          triangles.position(triangles.corners[3 * faces[index]]).minus(low).dot(axis) / longest;
      keys[index - from] = (long) (place * (1 << 30)) << 32 | faces[index];
    }
    Arrays.sort(keys);
    for (int index = from; index < to; index++) {
      faces[index] = (int) keys[index - from];
    }
    int middle = (from + to) >>> 1;
    return new Node(low, high, from, to, List.of(build(from, middle), build(middle, to)));
  }

  /** The diagonal of the box around the surface. */
  double diameter() {
    return root.high().distance(root.low());
  }

  public Location nearest(Vector3 point) {
    return standard(search(root, point, candidate(faces[0], point)));
  }

  /**
   * A point on an edge lies in each face at that edge. It is given in the first of them, so that
   * the choice does not depend on rounding, and with that on the unit or the origin.
   */
  private Location standard(Candidate found) {
    Location location = found.location();
    int least = 0;
    for (int corner = 1; corner < 3; corner++) {
      least = location.weight(corner) < location.weight(least) ? corner : least;
    }
    int side = Triangles.next(3 * found.face() + least);
    double reach = triangles.side(side).length() + triangles.side(Triangles.next(side)).length();
    double rounding = 8 * Math.ulp(location.position(triangles).length() + reach) / reach;
    if (location.isVertex() || location.weight(least) > rounding) {
      return location;
    }
    int from = location.corner((least + 1) % 3);
    int to = location.corner((least + 2) % 3);
    double along = location.weight((least + 2) % 3);
    if (Math.min(along, location.weight((least + 1) % 3)) <= rounding) {
      return Location.vertex(along < 0.5 ? from : to);
    }
    int face =
        Arrays.stream(triangles.sidesBetween(from, to))
            .map(other -> other / 3)
            .filter(other -> triangles.area(other) > 0)
            .min()
            .orElseThrow();
    return Location.inFace(
        triangles,
        face,
        Arrays.stream(triangles.corners, 3 * face, 3 * face + 3)
            .mapToDouble(vertex -> vertex == to ? along : vertex == from ? 1 - along : 0)
            .toArray());
  }

  private record Candidate(int face, Location location, double squaredGap) {}

  private Candidate search(Node node, Vector3 point, Candidate known) {
    Candidate best = known;
    if (node.squaredGap(point) >= best.squaredGap()) {
      return best;
    }
    if (node.children().isEmpty()) {
      for (int index = node.from(); index < node.to(); index++) {
        best = closer(best, candidate(faces[index], point));
      }
      return best;
    }
    int first =
        node.children().get(0).squaredGap(point) <= node.children().get(1).squaredGap(point)
            ? 0
            : 1;
    return search(
        node.children().get(1 - first), point, search(node.children().get(first), point, best));
  }

  private static Candidate closer(Candidate one, Candidate other) {
    return other.squaredGap() < one.squaredGap() ? other : one;
  }

  /**
   * The foot of the perpendicular if it falls inside the face, or else the best point of a side.
   */
  private Candidate candidate(int face, Vector3 point) {
    Vector3 normal = triangles.normal(face);
    double[] weights = new double[3];
    for (int corner = 0; corner < 3; corner++) {
      int opposite = Triangles.next(3 * face + corner);
      weights[corner] =
          triangles
                  .side(opposite)
                  .cross(point.minus(triangles.position(triangles.corners[opposite])))
                  .dot(normal)
              / normal.dot(normal);
    }
    if (weights[0] > 0 && weights[1] > 0 && weights[2] > 0) {
      // In a sliver, rounding takes their sum far from 1.
      double sum = weights[0] + weights[1] + weights[2];
      Arrays.setAll(weights, corner -> weights[corner] / sum);
      return candidate(face, weights, point);
    }
    return closer(
        onSide(3 * face, point), closer(onSide(3 * face + 1, point), onSide(3 * face + 2, point)));
  }

  private Candidate onSide(int corner, Vector3 point) {
    Vector3 side = triangles.side(corner);
    double along =
        point.minus(triangles.position(triangles.corners[corner])).dot(side) / side.dot(side);
    double[] weights = new double[3];
    weights[(corner + 1) % 3] = Math.max(0, Math.min(1, along));
    weights[corner % 3] = 1 - weights[(corner + 1) % 3];
    return candidate(corner / 3, weights, point);
  }

  private Candidate candidate(int face, double[] weights, Vector3 point) {
    Location location = Location.inFace(triangles, face, weights);
    Vector3 gap = location.position(triangles).minus(point);
    return new Candidate(face, location, gap.dot(gap));
  }
}
