package dev.beltrami.mesh.internal.io;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.mesh.internal.surface.Triangles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds the row of a file's arrays that belongs to each vertex of a shape. */
public final class VertexMatching {
  /** Text with six digits, and single precision, both round a coordinate by less than this. */
  private static final double ROUNDING = 1e-5;

  private VertexMatching() {}

  /**
   * The file's arrays, by their columns, with a finite number or NaN for each of the shape's
   * vertices.
   *
   * @param originals each vertex's number in the mesh from which the shape was cut
   * @param originalCount the number of vertices of that mesh
   */
  public static Map<String, List<double[]>> columns(
      SurfaceFile file, Drawable shape, int[] originals, int originalCount) {
    int count = file.arrays().values().iterator().next().get(0).length;
    int[] listed = file.listed();
    file.arrays()
        .forEach(
            (name, array) -> {
              int expected = listed == null ? count : listed.length;
              if (array.get(0).length != expected) {
                throw file.error(
                    "the array \"%s\" has %d rows, where %d were expected"
                        .formatted(name, array.get(0).length, expected));
              }
            });
    int[] rows;
    if (listed != null) {
      rows = listedRows(file, listed, originals, originalCount);
    } else if (count == originals.length || count == originalCount) {
      rows = count == originals.length ? IntStream.range(0, count).toArray() : originals;
      requireSameSurface(file, shape, rows, count);
    } else {
      throw file.error(
          "it has values for %d vertices, but the surface has %d%s. The values belong to another surface, or to another resolution of this one"
              .formatted(
                  count,
                  originals.length,
                  originalCount == originals.length ? "" : ", cut from " + originalCount));
    }
    Map<String, List<double[]>> arrays = new LinkedHashMap<>();
    file.arrays()
        .forEach(
            (name, array) -> {
              MeshInput.wholeFile(file.source).requireRoom((double) rows.length * array.size());
              arrays.put(name, array.stream().map(column -> select(column, rows)).toList());
            });
    return arrays;
  }

  private static double[] select(double[] column, int[] rows) {
    return Arrays.stream(rows)
        .mapToDouble(row -> row >= 0 && Double.isFinite(column[row]) ? column[row] : Double.NaN)
        .toArray();
  }

  /** The row −1 is that of a vertex that the file does not list. */
  private static int[] listedRows(
      SurfaceFile file, int[] listed, int[] originals, int originalCount) {
    Map<Integer, Integer> rows = new HashMap<>();
    for (int row = 0; row < listed.length; row++) {
      if (listed[row] >= originalCount) {
        throw file.error(
            "it names vertex %d, but the surface's vertices run from 0 to %d"
                .formatted(listed[row], originalCount - 1));
      } else if (rows.put(listed[row], row) != null) {
        throw file.error("it lists vertex " + listed[row] + " twice");
      }
    }
    return Arrays.stream(originals).map(vertex -> rows.getOrDefault(vertex, -1)).toArray();
  }

  /**
   * A file's own surface must have the shape's positions, or its edges, as an inflated cortex has.
   * Two thirds of the edges are enough: so many remain if quadrilaterals are cut the other way.
   */
  private static void requireSameSurface(SurfaceFile file, Drawable shape, int[] rows, int count) {
    double[] theirs = file.surface().positions();
    if (theirs.length == 0) {
      return;
    } else if (theirs.length != 3 * count) {
      throw file.error("it has %d vertices, but values for %d".formatted(theirs.length / 3, count));
    }
    double[] ours = shape.nodePositions();
    double tolerance = ROUNDING * Arrays.stream(ours).map(Math::abs).max().orElse(0);
    if (IntStream.range(0, ours.length)
        .allMatch(
            index ->
                Math.abs(ours[index] - theirs[3 * rows[index / 3] + index % 3]) <= tolerance)) {
      return;
    }
    long[] known = edges(file.surface().corners()).sorted().toArray();
    int[] corners =
        shape.nodesPerCell() == 3
            ? Arrays.stream(shape.cells()).map(vertex -> rows[vertex]).toArray()
            : new int[0];
    if (3 * edges(corners).filter(edge -> Arrays.binarySearch(known, edge) >= 0).count()
        < Math.max(1, 2L * corners.length)) {
      throw file.error(
          "its own surface has neither the positions nor the edges of the one given, so their vertices are numbered differently. Read the mesh from this file too");
    }
  }

  private static LongStream edges(int[] corners) {
    return IntStream.range(0, corners.length)
        .mapToLong(
            corner -> {
              long from = corners[corner];
              long to = corners[Triangles.next(corner)];
              return Math.min(from, to) << 32 | Math.max(from, to);
            });
  }
}
