package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The icosahedron, subdivided and pushed out onto the unit sphere. */
public final class Icosphere {
  private final List<Vector3> vertices = new ArrayList<>();
  private final Map<Long, Integer> midpoints = new HashMap<>();
  private final IntStream.Builder corners = IntStream.builder();

  private Icosphere() {}

  public static Triangles of(int subdivisions) {
    if (subdivisions < 0 || subdivisions > 9) {
      throw new BeltramiException(
          "An icosphere takes 0 to 9 subdivisions, not " + subdivisions + ".");
    }
    return new Icosphere().build(subdivisions);
  }

  /** Two poles and two rings of five, half a step apart. */
  private Triangles build(int subdivisions) {
    for (int index = 0; index < 10; index++) {
      double angle = index * Math.PI / 5;
      vertices.add(
          new Vector3(2 * Math.cos(angle), 2 * Math.sin(angle), index % 2 == 0 ? 1 : -1).unit());
    }
    vertices.add(new Vector3(0, 0, 1));
    vertices.add(new Vector3(0, 0, -1));
    for (int upper = 0; upper < 10; upper += 2) {
      int lower = upper + 1;
      int nextUpper = (upper + 2) % 10;
      int nextLower = (upper + 3) % 10;
      subdivide(10, upper, nextUpper, subdivisions);
      subdivide(upper, lower, nextUpper, subdivisions);
      subdivide(lower, nextLower, nextUpper, subdivisions);
      subdivide(11, nextLower, lower, subdivisions);
    }
    double[] positions = new double[3 * vertices.size()];
    for (int vertex = 0; vertex < vertices.size(); vertex++) {
      vertices.get(vertex).store(positions, vertex);
    }
    return new Triangles(positions, corners.build().toArray());
  }

  private void subdivide(int first, int second, int third, int times) {
    if (times == 0) {
      corners.add(first).add(second).add(third);
      return;
    }
    int one = midpoint(first, second);
    int two = midpoint(second, third);
    int three = midpoint(third, first);
    subdivide(first, one, three, times - 1);
    subdivide(second, two, one, times - 1);
    subdivide(third, three, two, times - 1);
    subdivide(one, two, three, times - 1);
  }

  private int midpoint(int one, int other) {
    return midpoints.computeIfAbsent(
        Math.min(one, other) * 1_000_000_007L + Math.max(one, other),
        unused -> {
          vertices.add(vertices.get(one).plus(vertices.get(other)).unit());
          return vertices.size() - 1;
        });
  }
}
