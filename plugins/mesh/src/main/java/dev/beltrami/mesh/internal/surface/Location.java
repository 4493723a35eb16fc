package dev.beltrami.mesh.internal.surface;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A point of a mesh: a weighted mean of three vertices. A vertex is itself three times. */
public record Location(
    int first, int second, int third, double firstWeight, double secondWeight, double thirdWeight) {
  static final int WIDTH = 6;

  public static Location vertex(int vertex) {
    return new Location(vertex, vertex, vertex, 1, 0, 0);
  }

  /** A point of a face, or its corner if all the weight is there. */
  public static Location inFace(Triangles triangles, int face, double... weights) {
    int[] corners = triangles.corners;
    for (int corner = 0; corner < 3; corner++) {
      if (weights[corner] == 1) {
        return vertex(corners[3 * face + corner]);
      }
    }
    return new Location(
        corners[3 * face],
        corners[3 * face + 1],
        corners[3 * face + 2],
        weights[0],
        weights[1],
        weights[2]);
  }

  public static Location centroid(Triangles triangles, int face) {
    return inFace(triangles, face, 1.0 / 3, 1.0 / 3, 1.0 / 3);
  }

  public static Location of(Points points, int index) {
    return new Location(
        (int) points.coordinate(index, 0),
        (int) points.coordinate(index, 1),
        (int) points.coordinate(index, 2),
        points.coordinate(index, 3),
        points.coordinate(index, 4),
        points.coordinate(index, 5));
  }

  /** The batch of the given locations, made in order. */
  public static Points batch(Manifold owner, int count, IntFunction<Location> locations) {
    double[] flat = new double[WIDTH * count];
    for (int index = 0; index < count; index++) {
      Location location = locations.apply(index);
      for (int corner = 0; corner < 3; corner++) {
        flat[WIDTH * index + corner] = location.corner(corner);
        flat[WIDTH * index + 3 + corner] = location.weight(corner);
      }
    }
    return Points.of(owner, WIDTH, flat);
  }

  public boolean isVertex() {
    return first == second;
  }

  public int corner(int corner) {
    return corner == 0 ? first : corner == 1 ? second : third;
  }

  public double weight(int corner) {
    return corner == 0 ? firstWeight : corner == 1 ? secondWeight : thirdWeight;
  }

  /** The vertices that have a weight: one at a vertex, two on an edge, and else three. */
  int[] support() {
    return IntStream.range(0, 3).filter(corner -> weight(corner) != 0).map(this::corner).toArray();
  }

  /** Whether a face holds this point, inside or on its border. */
  boolean liesIn(Triangles triangles, int face) {
    int[] corners = triangles.corners;
    for (int corner = 0; corner < 3; corner++) {
      int vertex = corner(corner);
      if (weight(corner) != 0
          && vertex != corners[3 * face]
          && vertex != corners[3 * face + 1]
          && vertex != corners[3 * face + 2]) {
        return false;
      }
    }
    return true;
  }

  public Vector3 position(Triangles triangles) {
    return triangles
        .position(first)
        .times(firstWeight)
        .plus(triangles.position(second).times(secondWeight))
        .plus(triangles.position(third).times(thirdWeight));
  }
}
