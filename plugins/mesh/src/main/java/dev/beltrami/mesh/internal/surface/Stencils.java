package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Values and gradients of piecewise-linear functions, as weights on the values at vertices. */
public final class Stencils {
  private final Triangles triangles;
  private final @Nullable UnaryOperator<Vector3> east;

  /**
   * The stencils of a mesh.
   *
   * @param east the way that frames point at each position, or null for along a side
   */
  public Stencils(Triangles triangles, @Nullable UnaryOperator<Vector3> east) {
    this.triangles = triangles;
    this.east = east;
  }

  /** Receives one term of one measurement at a point. */
  public interface Term {
    void add(int component, int vertex, double weight);
  }

  /** An orthonormal basis of a tangent plane. */
  public record Frame(Vector3 first, Vector3 second) {}

  public void value(Location location, Term term) {
    for (int corner = 0; corner < 3; corner++) {
      if (location.weight(corner) != 0) {
        term.add(0, location.corner(corner), location.weight(corner));
      }
    }
  }

  /** In a face its constant gradient; at a vertex the mean by area over the faces around it. */
  public void gradient(Location location, Term term) {
    Frame frame = frame(location);
    if (!location.isVertex()) {
      addFace(new int[] {location.first(), location.second(), location.third()}, 1, frame, term);
      return;
    }
    int[] faces = facesAround(location.first());
    double total = Arrays.stream(faces).mapToDouble(triangles::area).sum();
    for (int face : faces) {
      addFace(
          Arrays.copyOfRange(triangles.corners, 3 * face, 3 * face + 3),
          triangles.area(face) / total,
          frame,
          term);
    }
  }

  /** The gradient of a corner's hat function is normal × opposite side / |normal|². */
  private void addFace(int[] vertices, double fraction, Frame frame, Term term) {
    Vector3 normal = normal(vertices[0], vertices[1], vertices[2]);
    for (int corner = 0; corner < 3; corner++) {
      Vector3 opposite =
          triangles
              .position(vertices[(corner + 2) % 3])
              .minus(triangles.position(vertices[(corner + 1) % 3]));
      Vector3 gradient = normal.cross(opposite).times(fraction / normal.dot(normal));
      term.add(0, vertices[corner], gradient.dot(frame.first()));
      term.add(1, vertices[corner], gradient.dot(frame.second()));
    }
  }

  public Frame frame(Location location) {
    Frame frame = alongSide(location);
    return east == null
        ? frame
        : frame(frame.first().cross(frame.second()), east.apply(location.position(triangles)));
  }

  private Frame alongSide(Location location) {
    if (!location.isVertex()) {
      return frame(
          normal(location.first(), location.second(), location.third()),
          triangles.position(location.second()).minus(triangles.position(location.first())));
    }
    int[] faces = facesAround(location.first());
    if (faces.length == 0) {
      throw new BeltramiException(
          "Vertex "
              + location.first()
              + " is in no face with an area, so it has no tangent plane.");
    }
    Vector3 normal = normalAt(location.first(), faces);
    return frame(
        normal,
        Stream.of(triangles.side(3 * faces[0]), triangles.side(3 * faces[0] + 1))
            .max(Comparator.comparingDouble(side -> side.cross(normal).length()))
            .orElseThrow());
  }

  /**
   * The sum of the faces' normals. If they are not oriented alike, each is turned to agree with it.
   */
  private Vector3 normalAt(int vertex, int[] faces) {
    int[] corners = triangles.cornersAt(vertex);
    Vector3 sum =
        Arrays.stream(faces).mapToObj(triangles::normal).reduce(Vector3.ZERO, Vector3::plus);
    boolean alike =
        Arrays.stream(corners)
                    .map(corner -> triangles.corners[Triangles.next(corner)])
                    .distinct()
                    .count()
                == corners.length
            && Arrays.stream(corners)
                    .map(corner -> triangles.corners[Triangles.previous(corner)])
                    .distinct()
                    .count()
                == corners.length;
    if (alike && sum.length() > 1e-6 * triangles.area(faces[0])) {
      return sum;
    }
    return Arrays.stream(faces)
        .mapToObj(triangles::normal)
        .reduce(
            Vector3.ZERO,
            (soFar, normal) -> normal.dot(soFar) < 0 ? soFar.minus(normal) : soFar.plus(normal));
  }

  private static Frame frame(Vector3 normal, Vector3 towards) {
    Vector3 second = normal.cross(towards).unit();
    return new Frame(second.cross(normal).unit(), second);
  }

  private Vector3 normal(int first, int second, int third) {
    return Vector3.normal(
        triangles.position(first), triangles.position(second), triangles.position(third));
  }

  private int[] facesAround(int vertex) {
    return Arrays.stream(triangles.cornersAt(vertex))
        .map(corner -> corner / 3)
        .filter(face -> triangles.area(face) > 0)
        .toArray();
  }
}
