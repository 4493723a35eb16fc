package dev.beltrami.mesh.internal.region;

import dev.beltrami.mesh.internal.surface.Icosphere;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Delaunay triangulation of a disc or of a whole sphere, which grows by Bowyer and Watson's
 * insertion. Its user keeps the vertices well apart, so rounding only decides between ties.
 */
final class Delaunay {
  /** A triangle, anticlockwise. Side i runs from corner i to the next. */
  static final class Face {
    final int[] corners;
    final @Nullable Face[] neighbours = new Face[3];

    /** Of the circle through its corners. */
    final Vector3 centre;

    boolean removed;
    private int visit;

    private Face(int[] corners, Vector3 centre) {
      this.corners = corners;
      this.centre = centre;
    }

    int from(int side) {
      return corners[side];
    }

    int to(int side) {
      return corners[(side + 1) % 3];
    }

    int sideFrom(int vertex) {
      return corners[0] == vertex ? 0 : corners[1] == vertex ? 1 : 2;
    }
  }

  /** A side of a face. */
  record Side(Face face, int index) {
    int from() {
      return face.from(index);
    }

    int to() {
      return face.to(index);
    }
  }

  /** The faces whose circles hold a point, the sides around them, and the edges between them. */
  record Cavity(Vector3 point, List<Face> faces, List<Side> rim, List<Side> inner) {}

  private static final int DISC_CORNERS = 16;

  final Ground ground;
  private final List<Vector3> positions = new ArrayList<>();

  /** One face at each vertex. */
  private final List<Face> faceAt = new ArrayList<>();

  private int visit;

  private Delaunay(Ground ground, List<Vector3> vertices, int[] corners) {
    this.ground = ground;
    positions.addAll(vertices);
    List<Face> faces = new ArrayList<>();
    for (int corner = 0; corner < corners.length; corner += 3) {
      faces.add(face(corners[corner], corners[corner + 1], corners[corner + 2]));
    }
    for (int vertex = 0; vertex < vertices.size(); vertex++) {
      int own = vertex;
      List<Face> fan = faces.stream().filter(face -> face.from(face.sideFrom(own)) == own).toList();
      faceAt.add(fan.get(0));
      for (Face one : fan) {
        int side = one.sideFrom(vertex);
        fan.stream()
            .filter(other -> other.from((other.sideFrom(own) + 2) % 3) == one.to(side))
            .forEach(other -> one.neighbours[side] = other);
      }
    }
  }

  /** An icosahedron, tilted so that no corner falls on a round latitude or longitude. */
  static Delaunay ofGlobe(Ground ground) {
    Triangles start = Icosphere.of(0);
    Vector3 first = new Vector3(3, 1, 0.5).unit();
    Vector3 second = new Vector3(0.2, 0.3, 1).cross(first).unit();
    Vector3 third = first.cross(second);
    return new Delaunay(
        ground,
        IntStream.range(0, start.vertexCount())
            .mapToObj(start::position)
            .map(at -> ground.project(new Vector3(at.dot(first), at.dot(second), at.dot(third))))
            .toList(),
        start.corners);
  }

  /** A regular polygon in the plane. */
  static Delaunay ofDisc(Vector3 centre, double radius) {
    return new Delaunay(
        Ground.PLANE,
        IntStream.range(0, DISC_CORNERS)
            .mapToDouble(corner -> 2 * Math.PI * corner / DISC_CORNERS)
            .mapToObj(
                angle ->
                    centre.plus(new Vector3(Math.cos(angle), Math.sin(angle), 0).times(radius)))
            .toList(),
        IntStream.range(2, DISC_CORNERS)
            .flatMap(last -> IntStream.of(0, last - 1, last))
            .toArray());
  }

  private Face face(int first, int second, int third) {
    Vector3 one = position(second).minus(position(first));
    Vector3 other = position(third).minus(position(first));
    Vector3 normal = one.cross(other);
    Vector3 offset =
        other
            .times(one.dot(one))
            .minus(one.times(other.dot(other)))
            .cross(normal)
            .times(0.5 / normal.dot(normal));
    return new Face(new int[] {first, second, third}, ground.project(position(first).plus(offset)));
  }

  int vertexCount() {
    return positions.size();
  }

  Vector3 position(int vertex) {
    return positions.get(vertex);
  }

  Vector3 centroid(Face face) {
    return ground.project(
        position(face.from(0))
            .plus(position(face.from(1)))
            .plus(position(face.from(2)))
            .times(1.0 / 3));
  }

  double length(Face face, int side) {
    return position(face.from(side)).distance(position(face.to(side)));
  }

  double area(Face face) {
    return Vector3.normal(position(face.from(0)), position(face.from(1)), position(face.from(2)))
            .length()
        / 2;
  }

  Face faceAt(int vertex) {
    return faceAt.get(vertex);
  }

  /** Every face, in order of distance from the first. */
  List<Face> faces() {
    List<Face> faces = new ArrayList<>(List.of(faceAt(0)));
    faceAt(0).visit = ++visit;
    for (int done = 0; done < faces.size(); done++) {
      for (Face next : faces.get(done).neighbours) {
        if (next != null && next.visit != visit) {
          next.visit = visit;
          faces.add(next);
        }
      }
    }
    return faces;
  }

  /** Whether an edge joins two vertices, the first of which is not on the rim of the disc. */
  boolean joins(int from, int to) {
    Face face = faceAt(from);
    do {
      int side = face.sideFrom(from);
      if (face.to(side) == to) {
        return true;
      }
      face = Objects.requireNonNull(face.neighbours[side]);
    } while (face != faceAt(from));
    return false;
  }

  /** Walks from a face to the one that holds a point. Null beyond the disc. */
  @Nullable Face locate(Vector3 point, Face start) {
    Face face = start;
    int side = 0;
    while (face != null && side < 3 && !isAtCorner(point, face, side)) {
      if (leftness(face, side, point) < 0) {
        face = face.neighbours[side];
        side = 0;
      } else {
        side++;
      }
    }
    return face;
  }

  /** Rounding could send a walk round a corner for ever. */
  private boolean isAtCorner(Vector3 point, Face face, int side) {
    return point.distance(position(face.from(side))) < 1e-10 * length(face, side);
  }

  /** Both faces at an edge do the same arithmetic, so that they agree. */
  private double leftness(Face face, int side, Vector3 point) {
    Vector3 from = position(face.from(side));
    Vector3 to = position(face.to(side));
    return face.from(side) < face.to(side)
        ? ground.leftness(from, to, point)
        : -ground.leftness(to, from, point);
  }

  /** What inserting a point would replace, given the face that holds it. */
  Cavity cavity(Vector3 point, Face holder) {
    List<Face> faces = new ArrayList<>(List.of(holder));
    holder.visit = ++visit;
    for (int done = 0; done < faces.size(); done++) {
      for (Face next : faces.get(done).neighbours) {
        if (next != null
            && next.visit != visit
            && point.distance(next.centre) < position(next.from(0)).distance(next.centre)) {
          next.visit = visit;
          faces.add(next);
        }
      }
    }
    Cavity cavity = new Cavity(point, faces, new ArrayList<>(), new ArrayList<>());
    for (Face face : faces) {
      for (int side = 0; side < 3; side++) {
        Face next = face.neighbours[side];
        if (next == null || next.visit != visit) {
          cavity.rim().add(new Side(face, side));
        } else if (face.from(side) < face.to(side)) {
          cavity.inner().add(new Side(face, side));
        }
      }
    }
    return cavity;
  }

  /** Joins the cavity's point, as the last vertex, to its rim. Returns the new faces. */
  List<Face> fill(Cavity cavity) {
    int vertex = positions.size();
    positions.add(cavity.point());
    cavity.faces().forEach(face -> face.removed = true);
    List<Face> fan = new ArrayList<>(cavity.rim().size());
    for (Side side : cavity.rim()) {
      Face face = face(vertex, side.from(), side.to());
      Face outside = side.face().neighbours[side.index()];
      face.neighbours[1] = outside;
      if (outside != null) {
        outside.neighbours[outside.sideFrom(side.to())] = face;
      }
      faceAt.set(side.from(), face);
      fan.add(face);
    }
    for (Face face : fan) {
      Face next = faceAt(face.to(1));
      face.neighbours[2] = next;
      next.neighbours[0] = face;
    }
    faceAt.add(fan.get(0));
    return fan;
  }
}
