package dev.beltrami.eigensolvers.internal.ordering;

import dev.beltrami.Work;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A fill-reducing order by nested dissection (George, 1973): a separator comes after the two sides
 * that it parts, and each of those is ordered in the same way. Small parts go by minimum degree.
 */
public final class NestedDissection {
  private static final int LEAF = 600;

  private final int[][] graph;
  private final int[] order;

  /** The inverse of the order, as it was before the present round of cuts. */
  private final int[] place;

  /** The stretch of the order that a part fills. */
  private record Stretch(int from, int to) {}

  private NestedDissection(int[][] graph, int[] start) {
    this.graph = graph;
    order = start.clone();
    place = new int[graph.length];
  }

  /**
   * The unknowns in the order of their elimination.
   *
   * @param start any order. The search is faster if it keeps neighbours near each other
   */
  public static int[] order(int[][] graph, int[] start) {
    NestedDissection dissection = new NestedDissection(graph, start);
    List<Stretch> parts = List.of(new Stretch(0, graph.length));
    while (!parts.isEmpty()) {
      parts = dissection.cutAll(parts);
    }
    return dissection.order;
  }

  private List<Stretch> cutAll(List<Stretch> parts) {
    for (int index = 0; index < order.length; index++) {
      place[order[index]] = index;
    }
    Stretch[][] sides = new Stretch[parts.size()][];
    Work.forEach(
        parts.size(), index -> sides[index] = cut(parts.get(index).from, parts.get(index).to));
    return Arrays.stream(sides).flatMap(Arrays::stream).toList();
  }

  /** Returns the two sides, or none if the part now has its final order. */
  private Stretch[] cut(int from, int to) {
    if (to - from > LEAF) {
      Separator separator =
          Separator.of(WeightedGraph.of(graph, order, place, from, to), new SplittableRandom(from));
      int[] counts = new int[3];
      for (byte part : separator.parts) {
        counts[part]++;
      }
      // A graph with no good cut would lose only a few vertices in each round.
      if (Math.min(counts[0], counts[1]) > (to - from) / 50) {
        int middle = from + counts[0];
        int[] next = {from, middle, middle + counts[1]};
        int[] vertices = Arrays.copyOfRange(order, from, to);
        for (int index = 0; index < vertices.length; index++) {
          order[next[separator.parts[index]]++] = vertices[index];
        }
        return new Stretch[] {new Stretch(from, middle), new Stretch(middle, middle + counts[1])};
      }
    }
    orderLeaf(from, to);
    return new Stretch[0];
  }

  /** The separators around a leaf count in its degrees, though they are eliminated later. */
  private void orderLeaf(int from, int to) {
    int size = to - from;
    int[] vertices = Arrays.copyOfRange(order, from, to);
    Map<Integer, Integer> border = new HashMap<>();
    int[][] inside = new int[size][];
    for (int index = 0; index < size; index++) {
      int[] neighbours = graph[vertices[index]].clone();
      for (int edge = 0; edge < neighbours.length; edge++) {
        int at = place[neighbours[edge]];
        neighbours[edge] =
            at >= from && at < to
                ? at - from
                : border.computeIfAbsent(at, unused -> size + border.size());
      }
      Arrays.sort(neighbours);
      inside[index] = neighbours;
    }
    int[] local = MinimumDegree.order(inside, border.size());
    for (int index = 0; index < size; index++) {
      order[from + index] = vertices[local[index]];
    }
  }
}
