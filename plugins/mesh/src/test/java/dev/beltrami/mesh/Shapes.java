package dev.beltrami.mesh;

import dev.beltrami.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Meshes for tests. */
final class Shapes {
  private Shapes() {}

  /** The unit square as a grid, with its inner vertices shaken by a share of a cell. */
  static Mesh square(int columns, int rows, double shake) {
    RandomGenerator random = Seeds.generator(3);
    double[][] vertices = new double[(columns + 1) * (rows + 1)][];
    List<int[]> faces = new ArrayList<>();
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      int column = vertex % (columns + 1);
      int row = vertex / (columns + 1);
      double free = column % columns == 0 || row % rows == 0 ? 0 : shake;
      vertices[vertex] =
          new double[] {
            (column + free * random.nextDouble(-1, 1)) / columns,
            (row + free * random.nextDouble(-1, 1)) / rows,
            0
          };
      if (column < columns && row < rows) {
        faces.add(new int[] {vertex, vertex + 1, vertex + columns + 2});
        faces.add(new int[] {vertex, vertex + columns + 2, vertex + columns + 1});
      }
    }
    return Mesh.of(vertices, faces.toArray(int[][]::new));
  }

  static double[][] vertices(Mesh mesh) {
    return rows(mesh.positions(mesh.allVertices()));
  }

  static double[][] rows(double[] positions) {
    return IntStream.range(0, positions.length / 3)
        .mapToObj(point -> Arrays.copyOfRange(positions, 3 * point, 3 * point + 3))
        .toArray(double[][]::new);
  }

  static int[][] faces(Mesh mesh) {
    int[] corners = mesh.cells();
    return IntStream.range(0, mesh.faceCount())
        .mapToObj(face -> Arrays.copyOfRange(corners, 3 * face, 3 * face + 3))
        .toArray(int[][]::new);
  }

  /** Both meshes as one, the second moved along x. */
  static Mesh union(Mesh one, Mesh other) {
    return Mesh.of(
        Stream.concat(
                Arrays.stream(vertices(one)),
                Arrays.stream(vertices(other))
                    .map(vertex -> new double[] {vertex[0] + 5, vertex[1], vertex[2]}))
            .toArray(double[][]::new),
        Stream.concat(
                Arrays.stream(faces(one)),
                Arrays.stream(faces(other))
                    .map(
                        face ->
                            Arrays.stream(face)
                                .map(vertex -> vertex + one.vertexCount())
                                .toArray()))
            .toArray(int[][]::new));
  }
}
