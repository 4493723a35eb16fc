package dev.beltrami.vectorfields;

import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** Meshes of known topology. */
final class Meshes {
  private Meshes() {}

  /**
   * A grid that wraps in its first direction, where the last column joins the first through the map
   * of rows.
   */
  private static Mesh wrapped(
      int columns,
      int rows,
      boolean closed,
      IntUnaryOperator seam,
      BiFunction<Double, Double, double[]> position) {
    double[][] vertices = new double[columns * rows][];
    List<int[]> faces = new ArrayList<>();
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      int column = vertex / rows;
      int row = vertex % rows;
      vertices[vertex] =
          position.apply(2 * Math.PI * column / columns, row / (closed ? rows : rows - 1.0));
      IntUnaryOperator next =
          own -> column + 1 < columns ? (column + 1) * rows + own : seam.applyAsInt(own);
      if (closed || row + 1 < rows) {
        int up = (row + 1) % rows;
        faces.add(new int[] {vertex, next.applyAsInt(row), next.applyAsInt(up)});
        faces.add(new int[] {vertex, next.applyAsInt(up), column * rows + up});
      }
    }
    return Mesh.of(vertices, faces.toArray(int[][]::new));
  }

  static Mesh doughnut(int columns, int rows) {
    return wrapped(
        columns,
        rows,
        true,
        row -> row,
        (u, v) -> {
          double reach = 1 + 0.4 * Math.cos(2 * Math.PI * v);
          return new double[] {
            reach * Math.cos(u), reach * Math.sin(u), 0.4 * Math.sin(2 * Math.PI * v)
          };
        });
  }

  /** Radii 1 to 2 in the plane. */
  static Mesh annulus(int columns, int rows) {
    return wrapped(
        columns,
        rows,
        false,
        row -> row,
        (u, v) -> new double[] {(1 + v) * Math.cos(u), (1 + v) * Math.sin(u), 0});
  }

  static Mesh moebiusStrip() {
    return wrapped(
        12,
        3,
        false,
        row -> 2 - row,
        (u, v) -> {
          double reach = 2 + (v - 0.5) * Math.cos(u / 2);
          return new double[] {
            reach * Math.cos(u), reach * Math.sin(u), (v - 0.5) * Math.sin(u / 2)
          };
        });
  }

  /** The surface of a slab of cubes with so many holes through it. */
  static Mesh slab(int genus) {
    Predicate<int[]> solid =
        cube ->
            cube[0] >= 0
                && cube[0] <= 2 * genus
                && cube[1] >= 0
                && cube[1] < 3
                && cube[2] == 0
                && !(cube[0] % 2 == 1 && cube[1] == 1);
    Map<List<Integer>, Integer> numbers = new LinkedHashMap<>();
    List<int[]> faces = new ArrayList<>();
    for (int place = 0; place < 6 * 3 * (2 * genus + 1); place++) {
      int[] cube = {place / 18, place / 6 % 3, 0};
      int axis = place % 3;
      int side = place / 3 % 2;
      int[] neighbour = cube.clone();
      neighbour[axis] += 2 * side - 1;
      if (solid.test(cube) && !solid.test(neighbour)) {
        int[] square = new int[4];
        for (int corner = 0; corner < 4; corner++) {
          int[] at = cube.clone();
          at[axis] += side;
          at[(axis + 2 - side) % 3] += corner == 1 || corner == 2 ? 1 : 0;
          at[(axis + 1 + side) % 3] += corner / 2;
          square[corner] =
              numbers.computeIfAbsent(Arrays.stream(at).boxed().toList(), unused -> numbers.size());
        }
        faces.add(new int[] {square[0], square[1], square[2]});
        faces.add(new int[] {square[0], square[2], square[3]});
      }
    }
    return Mesh.of(
        numbers.keySet().stream()
            .map(at -> at.stream().mapToDouble(Integer::doubleValue).toArray())
            .toArray(double[][]::new),
        faces.toArray(int[][]::new));
  }

  static double[][] positions(Mesh mesh, Points points) {
    DMatrixRMaj all = mesh.embed(points);
    return IntStream.range(0, all.numRows)
        .mapToObj(row -> Matrices.rowsOf(all, row, row + 1).data)
        .toArray(double[][]::new);
  }

  static int[][] faces(Mesh mesh) {
    int[] corners = mesh.cells();
    return IntStream.range(0, mesh.faceCount())
        .mapToObj(face -> Arrays.copyOfRange(corners, 3 * face, 3 * face + 3))
        .toArray(int[][]::new);
  }

  static Mesh withFaces(Mesh mesh, int[][] faces) {
    return Mesh.of(positions(mesh, mesh.allVertices()), faces);
  }

  /** Both as one mesh, though they may overlap in space. */
  static Mesh union(Mesh one, Mesh other) {
    return Mesh.of(
        Stream.of(one, other)
            .flatMap(mesh -> Arrays.stream(positions(mesh, mesh.allVertices())))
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

  static Points centres(Mesh mesh) {
    return mesh.inFaces(
        IntStream.range(0, mesh.faceCount()).toArray(),
        Collections.nCopies(mesh.faceCount(), new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0})
            .toArray(double[][]::new));
  }
}
