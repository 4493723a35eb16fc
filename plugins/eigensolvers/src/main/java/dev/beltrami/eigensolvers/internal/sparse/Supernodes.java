package dev.beltrami.eigensolvers.internal.sparse;

import static dev.beltrami.eigensolvers.internal.sparse.EliminationTree.NONE;

import dev.beltrami.Work;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pattern of a factor L. A supernode is a run of columns that are stored with the same rows, as
 * one dense panel. Supernodes form a tree, in which each subtree is a run that ends with its root.
 */
final class Supernodes {
  /** A wider panel would store a large empty triangle, and keep an interrupt waiting. */
  private static final int WIDEST = 500;

  /** The unknown of each column. */
  final int[] order;

  /** The first column of each supernode, and last the number of columns. */
  final int[] firstColumn;

  /** The rows of each supernode in ascending order, which puts its own columns first. */
  final int[][] rows;

  final int[] parent;
  final int[][] children;

  /**
   * Orders and analyses a graph.
   *
   * @param slack how many zeros may be stored to save one row of one panel
   */
  Supernodes(int[][] graph, int slack) {
    EliminationTree tree = EliminationTree.of(graph);
    int size = graph.length;
    int[] last = lastColumns(tree, slack);
    int[] lasts = IntStream.range(0, size).filter(column -> last[column] == column).toArray();
    int[] nodeEndingAt = new int[size];
    for (int node = 0; node < lasts.length; node++) {
      nodeEndingAt[lasts[node]] = node;
    }
    parent =
        Arrays.stream(lasts)
            .map(
                column ->
                    tree.parent[column] == NONE ? NONE : nodeEndingAt[last[tree.parent[column]]])
            .toArray();
    children = children(parent);

    firstColumn = new int[lasts.length + 1];
    for (int column = 0; column < size; column++) {
      firstColumn[nodeEndingAt[last[column]] + 1]++;
    }
    for (int node = 0; node < lasts.length; node++) {
      firstColumn[node + 1] += firstColumn[node];
    }
    order = new int[size];
    int[] next = firstColumn.clone();
    for (int column = 0; column < size; column++) {
      order[next[nodeEndingAt[last[column]]]++] = tree.order[column];
    }
    rows = new int[lasts.length][];
    findRows(graph);
  }

  /** The number of columns of a supernode. */
  int width(int node) {
    return firstColumn[node + 1] - firstColumn[node];
  }

  /** The number of rows of a supernode below its own columns. */
  int rest(int node) {
    return rows[node].length - width(node);
  }

  /** How many numbers the panels hold. */
  long entries() {
    return IntStream.range(0, rows.length)
        .mapToLong(node -> (long) rows[node].length * width(node))
        .sum();
  }

  /** The sum of the squared lengths of a supernode's columns. */
  double operations(int node) {
    double width = width(node);
    double mean = rest(node) + (width + 1) / 2;
    return width * (mean * mean + (width * width - 1) / 12);
  }

  /** For each row below a supernode's own columns, its place among the parent's rows. */
  int[] placesInParent(int node) {
    int[] places = new int[rest(node)];
    for (int index = 0, place = 0, width = width(node); index < places.length; index++) {
      while (rows[parent[node]][place] != rows[node][width + index]) {
        place++;
      }
      places[index] = place;
    }
    return places;
  }

  /**
   * For each column of the tree, the last column of its supernode. A supernode joins its parent's
   * if that stores few zeros, and the child with the most rows has the first chance.
   */
  private static int[] lastColumns(EliminationTree tree, int slack) {
    int size = tree.order.length;
    int[] last = IntStream.range(0, size).toArray();
    int[] widths = new int[size];
    int[][] children = children(tree.parent);
    for (int column = 0; column < size; column++) {
      widths[column] = 1;
      long[] byRows = new long[children[column].length];
      for (int index = 0; index < byRows.length; index++) {
        byRows[index] =
            (long) -tree.counts[children[column][index]] << 32 | children[column][index];
      }
      Arrays.sort(byRows);
      for (long key : byRows) {
        int child = (int) key;
        long rest = tree.counts[child] - 1L;
        long zeros = widths[child] * (widths[column] + tree.counts[column] - 1 - rest);
        if (zeros <= slack * rest && widths[child] + widths[column] <= WIDEST) {
          widths[column] += widths[child];
          last[child] = column;
        }
      }
    }
    for (int column = size - 1; column >= 0; column--) {
      last[column] = last[last[column]];
    }
    return last;
  }

  private static int[][] children(int[] parent) {
    int[] counts = new int[parent.length];
    for (int above : parent) {
      if (above != NONE) {
        counts[above]++;
      }
    }
    int[][] children = new int[parent.length][];
    Arrays.setAll(children, node -> new int[counts[node]]);
    for (int node = parent.length - 1; node >= 0; node--) {
      if (parent[node] != NONE) {
        children[parent[node]][--counts[parent[node]]] = node;
      }
    }
    return children;
  }

  /** A supernode has its own columns, their later neighbours, and its children's later rows. */
  private void findRows(int[][] graph) {
    int[] place = EliminationTree.inverse(order);
    int[] seenFrom = new int[order.length];
    Arrays.fill(seenFrom, NONE);
    int[] found = new int[order.length];
    for (int node = 0; node < rows.length; node++) {
      Work.checkInterrupt();
      int end = firstColumn[node + 1];
      int count = 0;
      for (int column = firstColumn[node]; column < end; column++) {
        found[count++] = column;
      }
      for (int child : children[node]) {
        for (int row : rows[child]) {
          if (row >= end && seenFrom[row] != node) {
            seenFrom[row] = node;
            found[count++] = row;
          }
        }
      }
      for (int column = firstColumn[node]; column < end; column++) {
        for (int neighbour : graph[order[column]]) {
          int row = place[neighbour];
          if (row >= end && seenFrom[row] != node) {
            seenFrom[row] = node;
            found[count++] = row;
          }
        }
      }
      Arrays.sort(found, width(node), count);
      rows[node] = Arrays.copyOf(found, count);
    }
  }
}
