package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Notices;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Collects what a file holds. Memory follows the data, never a header's claims. */
final class MeshBuilder {
  private static final int MOST_ITEMS = 200_000_000;
  static final String CURE = "Reduce the number of faces first, for example with MeshLab";

  private final MeshInput input;
  private final String source;
  private double[] positions = new double[48];
  private int[] corners = new int[48];
  private int vertices;
  private int faces;

  /** The triangles that continue the fan of the one before. */
  private final BitSet inFan = new BitSet();

  private int first;
  private int previous;
  private int size;

  MeshBuilder(MeshInput input, String source) {
    this.input = input;
    this.source = source;
  }

  int vertexCount() {
    return vertices;
  }

  int faceCount() {
    return faces;
  }

  void vertex(Vector3 position) {
    if (3 * vertices == positions.length) {
      positions = Arrays.copyOf(positions, grown(vertices, "vertices"));
    }
    input.finite(position).store(positions, vertices++);
  }

  /** Adds a vertex for each x, y and z. */
  void vertices(double[] coordinates) {
    for (int vertex = 0; vertex < coordinates.length / 3; vertex++) {
      vertex(Vector3.at(coordinates, vertex));
    }
  }

  double[] positions() {
    return Arrays.copyOf(positions, 3 * vertices);
  }

  int[] corners() {
    return Arrays.copyOf(corners, 3 * faces);
  }

  /** Begins a polygon, whose corners follow. */
  void face(int cornerCount) {
    if (cornerCount < 3) {
      throw input.error("a face has " + cornerCount + " vertices, and needs at least 3");
    }
    size = 0;
  }

  void corner(int vertex) {
    if (size == 0) {
      first = vertex;
    } else if (size >= 2) {
      if (3 * faces == corners.length) {
        corners = Arrays.copyOf(corners, grown(faces, "faces"));
      }
      corners[3 * faces] = first;
      corners[3 * faces + 1] = previous;
      corners[3 * faces + 2] = vertex;
      inFan.set(faces++, size > 2);
    }
    previous = vertex;
    size++;
  }

  /** Reads a count, and then so many vertex numbers from 0. */
  void readPolygon(MeshInput.Type countType, MeshInput.Type type, int vertexCount)
      throws IOException {
    int count = input.wholeNumber(countType);
    face(count);
    for (int place = 0; place < count; place++) {
      corner(vertexNumber(input.number(type), vertexCount));
    }
  }

  /** A number from 0, checked against the count of vertices. */
  int vertexNumber(double number, int vertexCount) {
    int vertex = input.whole(number);
    if (vertex >= vertexCount) {
      throw input.error(
          "a face names vertex " + vertex + ", but vertices run from 0 to " + (vertexCount - 1));
    }
    return vertex;
  }

  void polygon(int... polygon) {
    face(polygon.length);
    for (int vertex : polygon) {
      corner(vertex);
    }
  }

  /**
   * Adds the triangles of a strip, all turned as the first. A strip repeats a vertex to turn or to
   * jump, and that makes no triangle.
   */
  void strip(int[] strip) {
    for (int place = 0; place + 2 < strip.length; place++) {
      int a = strip[place + place % 2];
      int b = strip[place + 1 - place % 2];
      int c = strip[place + 2];
      if (a != b && b != c && c != a) {
        polygon(a, b, c);
      }
    }
  }

  /** The room is for the mesh that will be built too, and for a reader's table of its vertices. */
  private int grown(int count, String things) {
    if (count >= MOST_ITEMS) {
      throw input.error("there are more than 200 million " + things + ". " + CURE);
    }
    int more = Math.min(MOST_ITEMS, count + count / 2);
    Memory.require(100.0 * more, source + ", with over " + count + " " + things + ",", CURE);
    return 3 * more;
  }

  ParsedMesh build() {
    return build(IntStream.range(0, vertices).toArray());
  }

  /** With the number that each vertex has in the file. */
  ParsedMesh build(int[] numbers) {
    if (faces == 0) {
      throw new BeltramiException(
          source
              + ": the file has "
              + vertices
              + " vertices and no faces"
              + (vertices > 0 ? "; a point cloud is not a mesh." : "."));
    }
    int folded = 0;
    for (int start = inFan.nextSetBit(0);
        start >= 0;
        start = inFan.nextSetBit(inFan.nextClearBit(start))) {
      folded += Polygons.unfold(positions, corners, start - 1, inFan.nextClearBit(start)) ? 0 : 1;
    }
    if (folded > 0) {
      Notices.post(
          "%s: %d of its polygons became triangles that fold over. A polygon does so if it crosses itself, is a warped quadrilateral, or has over %d corners. To choose the triangles, make them before you export the mesh."
              .formatted(source, folded, Polygons.MOST_CORNERS));
    }
    try {
      return new ParsedMesh(new Triangles(positions(), corners()), numbers);
    } catch (BeltramiException exception) {
      throw new BeltramiException(source + ": " + exception.getMessage(), exception);
    }
  }
}
