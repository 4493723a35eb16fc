package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.eigensolvers.internal.ordering.MinimumDegree;
import dev.beltrami.eigensolvers.internal.ordering.NestedDissection;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What an order of elimination makes of a graph: the tree of L's columns, and their lengths. */
final class EliminationTree {
  static final int NONE = -1;

  /**
   * Dissection takes as long as some thousands of operations for each edge, so below this many it
   * would not be repaid even by many factorisations.
   */
  private static final double WORTH_DISSECTING = 1500;

  /** The given order, rearranged so that each subtree is contiguous and ends with its root. */
  final int[] order;

  /** The first row below each column's diagonal, or {@link #NONE}. */
  final int[] parent;

  /** The number of entries in each column, with the diagonal. */
  final int[] counts;

  EliminationTree(int[][] graph, int[] fillReducing) {
    int[] above = parents(graph, fillReducing);
    int[] postorder = postorder(above);
    int[] renumbered = inverse(postorder);
    order = Arrays.stream(postorder).map(column -> fillReducing[column]).toArray();
    parent =
        Arrays.stream(postorder)
            .map(column -> above[column] == NONE ? NONE : renumbered[above[column]])
            .toArray();
    counts = countEntries(graph);
  }

  /** By minimum degree or by nested dissection, whichever leaves less work. */
  static EliminationTree of(int[][] graph) {
    try (Progress unused = Progress.start("Ordering the unknowns")) {
      EliminationTree greedy = new EliminationTree(graph, MinimumDegree.order(graph, 0));
      double edges = Arrays.stream(graph).mapToDouble(neighbours -> neighbours.length + 1).sum();
      if (greedy.operations() <= WORTH_DISSECTING * edges) {
        return greedy;
      }
      EliminationTree dissected =
          new EliminationTree(graph, NestedDissection.order(graph, greedy.order));
      return dissected.operations() < greedy.operations() ? dissected : greedy;
    }
  }

  double operations() {
    return Arrays.stream(counts).mapToDouble(count -> (double) count * count).sum();
  }

  static int[] inverse(int[] order) {
    int[] place = new int[order.length];
    for (int index = 0; index < order.length; index++) {
      place[order[index]] = index;
    }
    return place;
  }

  /** Liu's algorithm (1986). */
  private static int[] parents(int[][] graph, int[] order) {
    int[] place = inverse(order);
    int[] parent = new int[order.length];
    int[] ancestor = new int[order.length];
    for (int row = 0; row < order.length; row++) {
      parent[row] = NONE;
      ancestor[row] = NONE;
      for (int neighbour : graph[order[row]]) {
        for (int column = place[neighbour]; column != NONE && column < row; ) {
          int above = ancestor[column];
          ancestor[column] = row;
          if (above == NONE) {
            parent[column] = row;
          }
          column = above;
        }
      }
    }
    Work.checkInterrupt();
    return parent;
  }

  /** Parents come after their children, so each can hand out the stretch that its subtree fills. */
  private static int[] postorder(int[] parent) {
    int size = parent.length;
    int[] descendants = new int[size];
    for (int column = 0; column < size; column++) {
      if (parent[column] != NONE) {
        descendants[parent[column]] += descendants[column] + 1;
      }
    }
    int[] order = new int[size];
    int[] end = new int[size + 1];
    end[size] = size;
    for (int column = size - 1; column >= 0; column--) {
      int above = parent[column] == NONE ? size : parent[column];
      end[column] = end[above] - 1;
      order[end[column]] = column;
      end[above] -= descendants[column] + 1;
    }
    return order;
  }

  /**
   * A row of L is a subtree: the paths from the row's earlier neighbours up to itself. Each path
   * adds 1 where it starts, and takes 1 off where it meets the one before, so that the sum over the
   * descendants of a column counts the rows that hold it (Gilbert, Ng and Peyton, 1994).
   */
  private int[] countEntries(int[][] graph) {
    int size = order.length;
    int[] place = inverse(order);
    int[] sums = new int[size];
    int[] previous = new int[size];
    Arrays.fill(previous, NONE);
    int[] ancestor = IntStream.range(0, size).toArray();
    for (int column = 0; column < size; column++) {
      for (int neighbour : graph[order[column]]) {
        int row = place[neighbour];
        if (row > column) {
          sums[column]++;
          sums[previous[row] == NONE ? row : root(ancestor, previous[row])]--;
          previous[row] = column;
        }
      }
      if (parent[column] != NONE) {
        ancestor[column] = parent[column];
        sums[parent[column]] += sums[column];
      }
      sums[column]++;
    }
    Work.checkInterrupt();
    return sums;
  }

  private static int root(int[] ancestor, int start) {
    int column = start;
    while (ancestor[column] != column) {
      ancestor[column] = ancestor[ancestor[column]];
      column = ancestor[column];
    }
    return column;
  }
}
