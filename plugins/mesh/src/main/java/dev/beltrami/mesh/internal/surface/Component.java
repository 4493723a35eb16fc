package dev.beltrami.mesh.internal.surface;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A connected part, cut out of its mesh. Vertices and faces keep their order. */
public final class Component {
  private final int[] faces;
  private final int[] vertices;
  private final Triangles triangles;

  private Component(Triangles whole, int[] faces) {
    int[] corners = new int[3 * faces.length];
    Arrays.setAll(corners, corner -> whole.corners[3 * faces[corner / 3] + corner % 3]);
    int[] kept = Arrays.stream(corners).sorted().distinct().toArray();
    Arrays.setAll(corners, corner -> Arrays.binarySearch(kept, corners[corner]));
    double[] positions = new double[3 * kept.length];
    Arrays.setAll(positions, index -> whole.positions[3 * kept[index / 3] + index % 3]);
    this.faces = faces;
    vertices = kept;
    triangles = new Triangles(positions, corners);
  }

  /** The parts that have an area, the one with most faces first. Each is cut when it is reached. */
  public static Stream<Component> allOf(Triangles whole) {
    return whole.components().stream().map(faces -> new Component(whole, faces));
  }

  /** For each of its vertices, the number that it has in the whole. */
  public IntStream vertices() {
    return Arrays.stream(vertices);
  }

  /** For each of its faces, the number that it has in the whole. */
  public int[] faces() {
    return faces;
  }

  public Triangles triangles() {
    return triangles;
  }
}
