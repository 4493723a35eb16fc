package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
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
  private final Location source;
  private final double[] distances;
  private final PriorityQueue<Arrival> front =
      new PriorityQueue<>(Comparator.comparingDouble(Arrival::distance));

  private record Arrival(int vertex, double distance) {}

  /** Distances beyond the limit may be left too large. */
  GeodesicFront(Triangles triangles, Location source, double limit) {
    this.triangles = triangles;
    this.source = source;
    distances = new double[triangles.vertexCount()];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    Vector3 origin = source.position(triangles);
    for (int corner = 0; corner < 3; corner++) {
      reach(
          source.corner(corner), triangles.position(source.corner(corner)).minus(origin).length());
    }
    while (!front.isEmpty() && front.peek().distance() <= limit) {
      Work.checkInterrupt();
      Arrival arrival = front.remove();
      if (arrival.distance() == distances[arrival.vertex()]) {
        spread(arrival.vertex());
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
  double distanceTo(Location target) {
    if (target.isVertex()) {
      return distances[target.first()];
    }
    Vector3 position = target.position(triangles);
    boolean sameFace =
        source.first() == target.first()
            && source.second() == target.second()
            && source.third() == target.third();
    if (sameFace) {
      return position.minus(source.position(triangles)).length();
    }
    return IntStream.range(0, 3)
        .mapToDouble(
            corner -> through(target.corner(corner), target.corner((corner + 1) % 3), position))
        .min()
        .orElseThrow();
  }

  private void spread(int vertex) {
    for (int corner : triangles.cornersAt(vertex)) {
      int next = triangles.corners[Triangles.next(corner)];
      int previous = triangles.corners[Triangles.previous(corner)];
      reach(next, through(vertex, previous, triangles.position(next)));
      reach(previous, through(vertex, next, triangles.position(previous)));
    }
  }

  /** A vertex that was passed is passed again if it gets nearer, as behind an obtuse angle. */
  private void reach(int vertex, double distance) {
    if (distance < distances[vertex] * (1 - 1e-10)) {
      distances[vertex] = distance;
      front.add(new Arrival(vertex, distance));
    }
  }

  /** The distance to a target in a face, by way of the vertex {@code from} or across its side. */
  private double through(int from, int to, Vector3 target) {
    Vector3 side = triangles.position(to).minus(triangles.position(from));
    Vector3 offset = target.minus(triangles.position(from));
    double near = distances[from];
    double far = distances[to];
    double byVertex = near + offset.length();

    // In the plane with the side on the x axis, the target lies above and the source's image below.
    double base = side.length();
    double targetX = offset.dot(side) / base;
    double targetY = offset.cross(side).length() / base;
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
