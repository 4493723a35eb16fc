package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class GraphLayoutTest {
  /**
   * Two square lattices, one laid out by pivots and one by all pairs, and two isolated vertices.
   */
  private static Graph lattices() {
    List<int[]> edges = new ArrayList<>();
    int first = 0;
    for (int side : new int[] {26, 5}) {
      for (int at = 0; at < side * side; at++) {
        if (at % side > 0) {
          edges.add(new int[] {first + at - 1, first + at});
        }
        if (at >= side) {
          edges.add(new int[] {first + at - side, first + at});
        }
      }
      first += side * side;
    }
    return Graph.of(first + 2, edges.toArray(int[][]::new));
  }

  private static double apart(double[] one, double[] other) {
    return Math.hypot(one[0] - other[0], one[1] - other[1]);
  }

  @Test
  void edgesAreEvenAndNothingOverlaps() {
    Graph graph = lattices();
    double[][] places = graph.coordinates();
    assertThat(places).isDeepEqualTo(lattices().coordinates());
    assertThat(List.of(graph.edges()))
        .allMatch(edge -> apart(places[edge[0]], places[edge[1]]) < 2);
    for (int one = 1; one < places.length; one++) {
      double[] own = places[one];
      assertThat(
              Arrays.stream(places, 0, one)
                  .mapToDouble(other -> apart(own, other))
                  .min()
                  .orElseThrow())
          .isGreaterThan(0.5);
    }
  }
}
