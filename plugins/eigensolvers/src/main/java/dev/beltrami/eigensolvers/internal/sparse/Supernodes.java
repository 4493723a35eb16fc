package dev.beltrami.eigensolvers.internal.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pattern of L in LDLᵀ. A supernode is a run of columns that share their rows below the run, so
 * that it can be factored as one dense matrix.
 */
final class Supernodes {
  static final int NONE = -1;

  /** The given order, rearranged so that each subtree of the elimination tree is contiguous. */
  final int[] order;

  /** The first column of each supernode, and last the number of columns. */
  final int[] firstColumn;

  /** The rows of each supernode, its own columns first. */
  final int[][] rows;

  /** The supernode of each column. */
  final int[] owner;

  Supernodes(int[][] graph, int[] fillReducing) {
    int size = graph.length;
    int[] postorder = postorder(eliminationTree(earlierNeighbours(graph, fillReducing)));
    order = Arrays.stream(postorder).map(place -> fillReducing[place]).toArray();
    int[][] earlier = earlierNeighbours(graph, order);
    int[] parent = eliminationTree(earlier);

    int[] below = new int[size];
    forEachEntry(earlier, parent, (row, column) -> below[column]++);
    firstColumn =
        IntStream.rangeClosed(0, size)
            .filter(
                column ->
                    column == 0
                        || column == size
                        || parent[column - 1] != column
                        || below[column - 1] != below[column] + 1)
            .toArray();
    owner = new int[size];
    rows = new int[firstColumn.length - 1][];
    for (int node = 0; node < rows.length; node++) {
      Arrays.fill(owner, firstColumn[node], firstColumn[node + 1], node);
      rows[node] = new int[below[firstColumn[node]] + 1];
      rows[node][0] = firstColumn[node];
    }
    int[] filled = new int[rows.length];
    forEachEntry(
        earlier,
        parent,
        (row, column) -> {
          int node = owner[column];
          if (firstColumn[node] == column) {
            rows[node][++filled[node]] = row;
          }
        });
  }

  /** The number of columns of a supernode. */
  int width(int node) {
    return firstColumn[node + 1] - firstColumn[node];
  }

  private static int[][] earlierNeighbours(int[][] graph, int[] order) {
    int[] place = new int[order.length];
    for (int index = 0; index < order.length; index++) {
      place[order[index]] = index;
    }
    int[][] earlier = new int[order.length][];
    int[] found = new int[order.length];
    for (int row = 0; row < order.length; row++) {
      int count = 0;
      for (int neighbour : graph[order[row]]) {
        if (place[neighbour] < row) {
          found[count++] = place[neighbour];
        }
      }
      earlier[row] = Arrays.copyOf(found, count);
    }
    return earlier;
  }

  /** The parent of a column is the first row below its diagonal in L (Liu, 1986). */
  private static int[] eliminationTree(int[][] earlier) {
    int[] parent = new int[earlier.length];
    int[] ancestor = new int[earlier.length];
    for (int row = 0; row < earlier.length; row++) {
      parent[row] = NONE;
      ancestor[row] = NONE;
      for (int start : earlier[row]) {
        for (int column = start; column != NONE && column != row; ) {
          int above = ancestor[column];
          ancestor[column] = row;
          if (above == NONE) {
            parent[column] = row;
          }
          column = above;
        }
      }
    }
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

  private interface EntryVisitor {
    void visit(int row, int column);
  }

  /** A row of L holds the paths of the tree from each of its earlier neighbours up to itself. */
  private static void forEachEntry(int[][] earlier, int[] parent, EntryVisitor visitor) {
    int[] seenFrom = new int[earlier.length];
    for (int row = 0; row < earlier.length; row++) {
      seenFrom[row] = row;
      for (int start : earlier[row]) {
        for (int column = start; seenFrom[column] != row; column = parent[column]) {
          seenFrom[column] = row;
          visitor.visit(row, column);
        }
      }
    }
  }
}
