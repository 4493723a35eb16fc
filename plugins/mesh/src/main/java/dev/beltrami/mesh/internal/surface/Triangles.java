package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Vertex positions and faces exactly as given, with the faces around each vertex. */
public final class Triangles {
  public final double[] positions;

  /** Three vertices for each face. Corner c belongs to face c / 3. */
  public final int[] corners;

  private final int[] firstCorner;
  private final int[] cornersByVertex;
  private final double[] areas;
  private @Nullable FaceTree tree;
  private @Nullable Fans fans;

  public Triangles(double[] positions, int[] corners) {
    this.positions = positions;
    this.corners = corners;
    validate();
    firstCorner = new int[vertexCount() + 1];
    for (int vertex : corners) {
      firstCorner[vertex + 1]++;
    }
    for (int vertex = 0; vertex < vertexCount(); vertex++) {
      firstCorner[vertex + 1] += firstCorner[vertex];
    }
    cornersByVertex = new int[corners.length];
    int[] next = firstCorner.clone();
    for (int corner = 0; corner < corners.length; corner++) {
      cornersByVertex[next[corners[corner]]++] = corner;
    }
    areas = IntStream.range(0, faceCount()).mapToDouble(this::measure).toArray();
    if (!(totalArea() > 0 && Double.isFinite(totalArea()))) {
      throw new BeltramiException(
          "A mesh needs a positive, finite area, but its "
              + faceCount()
              + " faces have area "
              + totalArea()
              + ".");
    }
  }

  private void validate() {
    for (int index = 0; index < positions.length; index++) {
      if (!Double.isFinite(positions[index])) {
        throw new BeltramiException(
            "Vertex " + index / 3 + " has the coordinate " + positions[index] + ".");
      }
    }
    for (int corner = 0; corner < corners.length; corner++) {
      if (corners[corner] < 0 || corners[corner] >= vertexCount()) {
        throw new BeltramiException(
            "Face "
                + corner / 3
                + " names vertex "
                + corners[corner]
                + ", but vertices run from 0 to "
                + (vertexCount() - 1)
                + ".");
      }
    }
  }

  private double measure(int face) {
    double area = normal(face).length() / 2;
    if (!(2 * area < ThinFace.THIN * longestSquared(face) && Double.isFinite(area))) {
      return area;
    }
    ThinFace thin = new ThinFace(this, face);
    return thin.isFlat() ? 0 : thin.area();
  }

  /**
   * Whether a face has no area, and yet holds the surface together: without it there would be a
   * slit between the faces on its long sides.
   */
  public boolean isSeam(int face) {
    if (areas[face] > 0 || !hasCornersOnSurface(face) || longestSquared(face) == 0) {
      return false;
    }
    int open = 0;
    for (int corner = 3 * face; corner < 3 * face + 3; corner++) {
      if (sidesBetween(corners[corner], corners[next(corner)]).length == 1) {
        boolean isLong = side(corner).dot(side(corner)) > (1 - 1e-6) * longestSquared(face);
        open += isLong ? 2 : 1;
      }
    }
    return open < 2;
  }

  /** Whether the corners of a face are three different vertices of the surface. */
  public boolean hasCornersOnSurface(int face) {
    return Arrays.stream(corners, 3 * face, 3 * face + 3)
            .distinct()
            .filter(this::isOnSurface)
            .count()
        == 3;
  }

  /**
   * The area of a face or a seam, raised to that of a sliver whose height is 1e-13 of its length.
   * That ties its corners together as in the limit of ever thinner faces. Zero for other faces.
   */
  public double widenedArea(int face) {
    double area = isSeam(face) ? new ThinFace(this, face).area() : areas[face];
    return area > 0 || isSeam(face) ? Math.max(area, 1e-13 * longestSquared(face) / 2) : 0;
  }

  private double longestSquared(int face) {
    double longest = 0;
    for (int corner = 3 * face; corner < 3 * face + 3; corner++) {
      Vector3 side = side(corner);
      longest = Math.max(longest, side.dot(side));
    }
    return longest;
  }

  /** The height of a face that has an area, as a fraction of its longest side. */
  public double aspect(int face) {
    return 2 * areas[face] / longestSquared(face);
  }

  public static Triangles of(double[][] vertices, int[][] faces) {
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      if (vertices[vertex].length != 3) {
        throw new BeltramiException(
            "Vertex " + vertex + " has " + vertices[vertex].length + " coordinates, not 3.");
      }
    }
    for (int face = 0; face < faces.length; face++) {
      if (faces[face].length != 3) {
        throw new BeltramiException(
            "Face " + face + " has " + faces[face].length + " vertices, not 3.");
      }
    }
    return new Triangles(
        Arrays.stream(vertices).flatMapToDouble(Arrays::stream).toArray(),
        Arrays.stream(faces).flatMapToInt(Arrays::stream).toArray());
  }

  public int vertexCount() {
    return positions.length / 3;
  }

  public int faceCount() {
    return corners.length / 3;
  }

  public Vector3 position(int vertex) {
    return Vector3.at(positions, vertex);
  }

  public static int next(int corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
  }

  public static int previous(int corner) {
    return corner % 3 == 0 ? corner + 2 : corner - 1;
  }

  /** The side from a corner to the next. */
  public Vector3 side(int corner) {
    return position(corners[next(corner)]).minus(position(corners[corner]));
  }

  /** The normal of a face, as long as twice its area. */
  public Vector3 normal(int face) {
    return side(3 * face).cross(side(3 * face + 1));
  }

  public double area(int face) {
    return areas[face];
  }

  public double totalArea() {
    return Arrays.stream(areas).sum();
  }

  /** The corners that lie at a vertex. */
  public int[] cornersAt(int vertex) {
    return Arrays.copyOfRange(cornersByVertex, firstCorner[vertex], firstCorner[vertex + 1]);
  }

  /** Whether the vertex belongs to a face that has an area. */
  public boolean isOnSurface(int vertex) {
    return Arrays.stream(cornersAt(vertex)).anyMatch(corner -> areas[corner / 3] > 0);
  }

  /**
   * The sides that join two vertices, in either direction, each named by the corner it starts from.
   */
  public int[] sidesBetween(int one, int other) {
    return Arrays.stream(cornersAt(one))
        .map(
            corner ->
                corners[next(corner)] == other
                    ? corner
                    : corners[previous(corner)] == other ? previous(corner) : -1)
        .filter(side -> side >= 0)
        .toArray();
  }

  /** The ends of the edges that have exactly one face. */
  public int[] boundaryVertices() {
    return IntStream.range(0, corners.length)
        .filter(
            side ->
                corners[side] != corners[next(side)]
                    && sidesBetween(corners[side], corners[next(side)]).length == 1)
        .flatMap(side -> IntStream.of(corners[side], corners[next(side)]))
        .distinct()
        .sorted()
        .toArray();
  }

  /**
   * The faces of each connected part that has an area, in ascending order. The part with most faces
   * comes first.
   */
  public List<int[]> components() {
    List<int[]> components = new ArrayList<>();
    boolean[] reached = new boolean[faceCount()];
    boolean[] passed = new boolean[vertexCount()];
    int[] queue = new int[faceCount()];
    for (int seed = 0; seed < faceCount(); seed++) {
      if (reached[seed]) {
        continue;
      }
      reached[seed] = true;
      queue[0] = seed;
      int size = 1;
      for (int done = 0; done < 3 * size; done++) {
        int vertex = corners[3 * queue[done / 3] + done % 3];
        if (!passed[vertex]) {
          passed[vertex] = true;
          for (int corner : cornersAt(vertex)) {
            if (!reached[corner / 3]) {
              reached[corner / 3] = true;
              queue[size++] = corner / 3;
            }
          }
        }
      }
      if (Arrays.stream(queue, 0, size).anyMatch(face -> areas[face] > 0)) {
        components.add(Arrays.stream(queue, 0, size).sorted().toArray());
      }
    }
    components.sort(Comparator.comparingInt(faces -> -faces.length));
    return components;
  }

  /** The vertices, joined through the faces that have an area. */
  public UnionFind surfaceParts() {
    UnionFind parts = new UnionFind(vertexCount());
    for (int side = 0; side < corners.length; side++) {
      if (areas[side / 3] > 0) {
        parts.join(corners[side], corners[next(side)]);
      }
    }
    return parts;
  }

  public synchronized FaceTree tree() {
    if (tree == null) {
      tree = new FaceTree(this);
    }
    return tree;
  }

  synchronized Fans fans() {
    if (fans == null) {
      fans = new Fans(this);
    }
    return fans;
  }
}
