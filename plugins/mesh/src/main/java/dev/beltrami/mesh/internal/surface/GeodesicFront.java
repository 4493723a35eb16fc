package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Geodesic distances from one point. A front spreads as in Dijkstra's algorithm, but also crosses
 * faces: the distances at two corners place an image of the source in the plane of a face, and the
 * third corner gets its straight distance from there (Novotni and Klein, 2002). This is exact where
 * the surface unrolls flat, and converges as a mesh is refined, which paths along edges do not.
 */
public final class GeodesicFront {
  private final Triangles triangles;
  private final Fans fans;
  private final Location source;

  /** A vertex of every face that holds the source. */
  private final int sourceVertex;

  private final double[] distances;
  private final Arrivals front = new Arrivals();

  /** Distances beyond the limit may be left too large. */
  private GeodesicFront(Triangles triangles, Location source, double limit) {
    this.triangles = triangles;
    fans = triangles.fans();
    this.source = source;
    distances = new double[triangles.vertexCount()];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    Vector3 origin = source.position(triangles);
    // A source on an edge has no image behind that edge, so it reaches every face there directly.
    int[] support = source.support();
    sourceVertex = support[0];
    IntStream around =
        support.length == 2
            ? Arrays.stream(triangles.sidesBetween(support[0], support[1]))
                .map(side -> triangles.corners[Triangles.previous(side)])
            : IntStream.empty();
    IntStream.concat(Arrays.stream(support), around)
        .forEach(vertex -> reach(vertex, triangles.position(vertex).distance(origin)));
    for (int step = 0; !front.isEmpty() && front.nearestDistance() <= limit; step++) {
      if (step % 1024 == 0) {
        Work.checkInterrupt();
      }
      double distance = front.nearestDistance();
      int vertex = front.removeNearest();
      if (distance == distances[vertex]) {
        spread(vertex);
      }
    }
  }

  /** Vertices that are each as far as can be from those before, beginning with the given one. */
  public static int[] farthestVertices(Triangles triangles, int count, int first) {
    double[] nearest = new double[triangles.vertexCount()];
    Arrays.setAll(nearest, vertex -> triangles.isOnSurface(vertex) ? Double.POSITIVE_INFINITY : -1);
    long available = Arrays.stream(nearest).filter(distance -> distance > 0).count();
    if (count < 0 || count > available) {
      throw new BeltramiException(
          "Cannot choose " + count + " of the " + available + " vertices of the surface.");
    }
    int[] chosen = new int[count];
    int next = first;
    for (int index = 0; index < count; index++) {
      chosen[index] = next;
      double[] distances =
          new GeodesicFront(triangles, Location.vertex(next), nearest[next]).distances;
      nearest[next] = -1;
      for (int vertex = 0; vertex < nearest.length; vertex++) {
        nearest[vertex] = Math.min(nearest[vertex], distances[vertex]);
      }
      for (int vertex = 0; vertex < nearest.length; vertex++) {
        next = nearest[vertex] > nearest[next] ? vertex : next;
      }
    }
    return chosen;
  }

  /** Infinite if the target lies on another component. */
  private double distanceTo(Location target) {
    if (target.isVertex()) {
      return distances[target.first()];
    }
    Vector3 position = target.position(triangles);
    if (sharesFace(target)) {
      return position.distance(source.position(triangles));
    }
    return IntStream.range(0, 3)
        .mapToDouble(
            corner -> through(target.corner(corner), target.corner((corner + 1) % 3), position))
        .min()
        .orElseThrow();
  }

  /** Whether one face holds both the source and the target, which may lie on its edges. */
  private boolean sharesFace(Location target) {
    for (int corner : triangles.cornersAt(sourceVertex)) {
      if (source.liesIn(triangles, corner / 3) && target.liesIn(triangles, corner / 3)) {
        return true;
      }
    }
    return false;
  }

  /**
   * In each face at the vertex, reaches either of the other corners across the side to the third.
   */
  private void spread(int vertex) {
    for (int wedge = fans.starts[vertex]; wedge < fans.starts[vertex + 1]; wedge++) {
      int next = fans.ends[2 * wedge];
      int previous = fans.ends[2 * wedge + 1];
      double nextLength = fans.shapes[4 * wedge];
      double previousLength = fans.shapes[4 * wedge + 1];
      double dot = fans.shapes[4 * wedge + 2];
      double cross = fans.shapes[4 * wedge + 3];
      reachAcross(vertex, previous, next, previousLength, nextLength, dot, cross);
      reachAcross(vertex, next, previous, nextLength, previousLength, dot, cross);
    }
  }

  /** Beyond a side, only a corner with an obtuse angle can be nearer than both of its ends. */
  private void reachAcross(
      int from, int to, int target, double base, double offset, double dot, double cross) {
    double near = distances[from];
    double far = distances[to];
    if (distances[target] > near || distances[target] > far || dot > offset * offset) {
      reach(target, across(near, far, base, offset, dot, cross));
    }
  }

  /** A vertex that was passed is passed again if it gets nearer, as behind an obtuse angle. */
  private void reach(int vertex, double distance) {
    if (distance < distances[vertex] * (1 - 1e-10)) {
      distances[vertex] = distance;
      front.add(vertex, distance);
    }
  }

  /** The distance to a target in a face, by way of the vertex {@code from} or across its side. */
  private double through(int from, int to, Vector3 target) {
    Vector3 side = triangles.position(to).minus(triangles.position(from));
    Vector3 offset = target.minus(triangles.position(from));
    return across(
        distances[from],
        distances[to],
        side.length(),
        offset.length(),
        offset.dot(side),
        offset.cross(side).length());
  }

  /**
   * The same, from the distances at the near and far ends of the side, its length, that of the
   * offset from its near end to the target, and the dot and cross products of the two.
   */
  private static double across(
      double near, double far, double base, double offset, double dot, double cross) {
    double byVertex = near + offset;
    if (far == Double.POSITIVE_INFINITY) {
      return byVertex;
    }
    // In the plane with the side on the x axis, the target lies above and the source's image below.
    double targetX = dot / base;
    double targetY = cross / base;
    double sourceX = ((near - far) * (near + far) + base * base) / (2 * base);
    double depth = Math.sqrt((near - sourceX) * (near + sourceX));
    double crossing = sourceX + (targetX - sourceX) * depth / (depth + targetY);
    // Where no such image exists the crossing is NaN, and fails this test.
    if (crossing >= 0 && crossing <= base) {
      double alongX = targetX - sourceX;
      double alongY = targetY + depth;
      return Math.min(byVertex, Math.sqrt(alongX * alongX + alongY * alongY));
    }
    return byVertex;
  }

  public static DMatrixRMaj distances(Triangles triangles, Points x, Points z) {
    if (x.size() > z.size()) {
      return Matrices.transpose(distances(triangles, z, x));
    }
    DMatrixRMaj distances = Matrices.zeros(x.size(), z.size());
    Work.forEach(
        x.size(),
        row -> {
          GeodesicFront front =
              new GeodesicFront(triangles, Location.of(x, row), Double.POSITIVE_INFINITY);
          for (int column = 0; column < z.size(); column++) {
            distances.set(row, column, front.distanceTo(Location.of(z, column)));
          }
        });
    return x.size() == z.size() && Arrays.equals(x.flat(), z.flat())
        ? CommonOps_DDRM.add(0.5, distances, 0.5, Matrices.transpose(distances), null)
        : distances;
  }
}
