package dev.beltrami.graphs.internal.flows;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The edges of a graph and some of its triangles: a simplicial complex. Each edge is oriented from
 * its lower vertex to its higher, and the edges are in lexicographic order.
 */
public final class EdgeComplex {
  private final int vertexCount;
  private final int[][] edges;
  private final int[][] triangles;

  /** The first edge whose lower end is each vertex, and last the number of edges. */
  private final int[] starts;

  /** Takes the given triangles, or else all that the graph has. */
  public EdgeComplex(int vertexCount, int[][] edges, Optional<int[][]> given) {
    this.vertexCount = vertexCount;
    this.edges = edges;
    starts = new int[vertexCount + 1];
    Arrays.stream(edges).forEach(edge -> starts[edge[0] + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    triangles = given.map(this::checked).orElseGet(this::allTriangles);
  }

  private int[][] allTriangles() {
    List<int[]> found = new ArrayList<>();
    for (int[] edge : edges) {
      Work.checkInterrupt();
      for (int next = starts[edge[1]]; next < starts[edge[1] + 1]; next++) {
        if (find(edge[0], edges[next][1]) >= 0) {
          found.add(new int[] {edge[0], edge[1], edges[next][1]});
        }
      }
    }
    return found.toArray(int[][]::new);
  }

  private int[][] checked(int[][] given) {
    Set<List<Integer>> seen = new HashSet<>();
    for (int row = 0; row < given.length; row++) {
      int[] corners = given[row];
      if (corners.length != 3 || Arrays.stream(sides(corners)).anyMatch(side -> side < 0)) {
        throw new BeltramiException(
            "Triangle %d is %s, but a triangle needs three vertices that are all joined by edges."
                .formatted(row, Arrays.toString(corners)));
      }
      if (!seen.add(Arrays.stream(corners).sorted().boxed().toList())) {
        throw new BeltramiException(
            "Triangle %d, %s, has the vertices of an earlier one. List each triangle once."
                .formatted(row, Arrays.toString(corners)));
      }
    }
    return copy(given);
  }

  private static int[][] copy(int[][] rows) {
    return Arrays.stream(rows).map(int[]::clone).toArray(int[][]::new);
  }

  public int edgeCount() {
    return edges.length;
  }

  public int[][] edges() {
    return copy(edges);
  }

  public int[][] triangles() {
    return copy(triangles);
  }

  /** The number of the edge between two vertices, in either order, or −1 if there is none. */
  public int find(int one, int other) {
    int lower = Math.min(one, other);
    if (lower < 0 || lower >= vertexCount) {
      return -1;
    }
    int[] wanted = {lower, Math.max(one, other)};
    return Math.max(
        -1, Arrays.binarySearch(edges, starts[lower], starts[lower + 1], wanted, Arrays::compare));
  }

  /** Whether going from one vertex to another follows their edge's orientation, as 1 or −1. */
  static int sign(int from, int to) {
    return from < to ? 1 : -1;
  }

  /** The edge from each corner to the next. */
  private int[] sides(int[] corners) {
    return IntStream.range(0, 3).map(at -> find(corners[at], corners[(at + 1) % 3])).toArray();
  }

  private static int[] signs(int[] corners) {
    return IntStream.range(0, 3).map(at -> sign(corners[at], corners[(at + 1) % 3])).toArray();
  }

  /** The net flow out of each vertex: −B₁f. */
  public double[] divergence(double[] flow) {
    double[] divergence = new double[vertexCount];
    for (int edge = 0; edge < edges.length; edge++) {
      divergence[edges[edge][0]] += flow[edge];
      divergence[edges[edge][1]] -= flow[edge];
    }
    return divergence;
  }

  /** The flow around each triangle: B₂ᵀf. */
  public double[] curl(double[] flow) {
    double[] curl = new double[triangles.length];
    for (int triangle = 0; triangle < curl.length; triangle++) {
      int[] sides = sides(triangles[triangle]);
      int[] signs = signs(triangles[triangle]);
      for (int side = 0; side < 3; side++) {
        curl[triangle] += signs[side] * flow[sides[side]];
      }
    }
    return curl;
  }

  /** The matrix B₁ᵀB₁ − B₂B₂ᵀ: the difference of the two terms of the Hodge Laplacian. */
  DMatrixRMaj downLessUp() {
    DMatrixRMaj matrix = Matrices.zeros(edges.length, edges.length);
    for (int row = 0; row < edges.length; row++) {
      for (int column = 0; column < edges.length; column++) {
        matrix.unsafe_set(
            row, column, incidence(edges[row][1], column) - incidence(edges[row][0], column));
      }
    }
    for (int[] corners : triangles) {
      int[] sides = sides(corners);
      int[] signs = signs(corners);
      for (int one = 0; one < 3; one++) {
        for (int other = 0; other < 3; other++) {
          matrix.add(sides[one], sides[other], -signs[one] * signs[other]);
        }
      }
    }
    return matrix;
  }

  /** An entry of B₁. */
  private int incidence(int vertex, int edge) {
    return edges[edge][1] == vertex ? 1 : edges[edge][0] == vertex ? -1 : 0;
  }
}
