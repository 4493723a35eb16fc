package dev.beltrami.eigensolvers.internal.ordering;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A graph whose vertices and edges stand for several of a finer one. */
final class WeightedGraph {
  private static final int NONE = -1;

  /** Vertices are matched in a random order within runs of this length, which stay in the cache. */
  private static final int SHUFFLED = 256;

  final int size;
  final int[] starts;
  final int[] neighbours;
  final int[] weights;

  /** Empty if all are 1. */
  private final int[] edgeWeights;

  private WeightedGraph(int[] starts, int[] neighbours, int[] weights, int[] edgeWeights) {
    size = weights.length;
    this.starts = starts;
    this.neighbours = neighbours;
    this.weights = weights;
    this.edgeWeights = edgeWeights;
  }

  /** The graph on {@code order[from]} to {@code order[to - 1]}, where place inverts the order. */
  static WeightedGraph of(int[][] graph, int[] order, int[] place, int from, int to) {
    int[] starts = new int[to - from + 1];
    int[] neighbours =
        new int[Arrays.stream(order, from, to).map(vertex -> graph[vertex].length).sum()];
    int count = 0;
    for (int index = from; index < to; index++) {
      for (int neighbour : graph[order[index]]) {
        if (place[neighbour] >= from && place[neighbour] < to) {
          neighbours[count++] = place[neighbour] - from;
        }
      }
      starts[index - from + 1] = count;
    }
    int[] weights = new int[to - from];
    Arrays.fill(weights, 1);
    return new WeightedGraph(starts, neighbours, weights, new int[0]);
  }

  /**
   * Merges each vertex with the free neighbours to which its edges are heaviest.
   *
   * @param group receives the coarse vertex of each vertex
   * @param heaviest the weight that no merged vertex may exceed
   */
  WeightedGraph coarsen(int[] group, int heaviest, RandomGenerator random) {
    Arrays.fill(group, NONE);
    int[] members = new int[size];
    int[] firstMember = new int[size + 1];
    int[] groupWeights = new int[size];
    int groups = 0;
    int count = 0;
    for (int vertex : shuffled(random)) {
      if (group[vertex] == NONE) {
        // Where there are many edges, larger groups save levels that would have nearly as many.
        int most = count + Math.min(4, 2 + (starts[vertex + 1] - starts[vertex]) / 8);
        for (int member = vertex; member != NONE; ) {
          group[member] = groups;
          groupWeights[groups] += weights[member];
          members[count++] = member;
          member = count < most ? partner(vertex, group, heaviest - groupWeights[groups]) : NONE;
        }
        firstMember[++groups] = count;
      }
    }
    return contract(group, members, firstMember, Arrays.copyOf(groupWeights, groups));
  }

  private int[] shuffled(RandomGenerator random) {
    int[] order = new int[size];
    for (int vertex = 0; vertex < size; vertex++) {
      int other = vertex - random.nextInt(vertex % SHUFFLED + 1);
      order[vertex] = order[other];
      order[other] = vertex;
    }
    return order;
  }

  private int partner(int vertex, int[] group, int room) {
    int best = NONE;
    int bestWeight = 0;
    for (int edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
      int other = neighbours[edge];
      if (edgeWeight(edge) > bestWeight && group[other] == NONE && weights[other] <= room) {
        best = other;
        bestWeight = edgeWeight(edge);
      }
    }
    return best;
  }

  private int edgeWeight(int edge) {
    return edgeWeights.length == 0 ? 1 : edgeWeights[edge];
  }

  private WeightedGraph contract(
      int[] group, int[] members, int[] firstMember, int[] groupWeights) {
    int groups = groupWeights.length;
    int[] newStarts = new int[groups + 1];
    int[] newNeighbours = new int[starts[size] / 4 + groups];
    int[] newWeights = new int[newNeighbours.length];
    int[] sums = new int[groups];
    int[] found = new int[groups + 1];
    int edges = 0;
    for (int own = 0; own < groups; own++) {
      int count = 0;
      for (int member = firstMember[own]; member < firstMember[own + 1]; member++) {
        for (int edge = starts[members[member]], end = starts[members[member] + 1];
            edge < end;
            edge++) {
          // A group is kept if its sum was zero, without a branch that could not be predicted.
          int other = group[neighbours[edge]];
          found[count] = other;
          count += (sums[other] - 1) >>> 31;
          sums[other] += edgeWeight(edge);
        }
      }
      if (edges + count > newNeighbours.length) {
        newNeighbours =
            Arrays.copyOf(
                newNeighbours, (int) Math.min(starts[size] + (long) groups, 2L * (edges + count)));
        newWeights = Arrays.copyOf(newWeights, newNeighbours.length);
      }
      for (int index = 0; index < count; index++) {
        if (found[index] != own) {
          newNeighbours[edges] = found[index];
          newWeights[edges++] = sums[found[index]];
        }
        sums[found[index]] = 0;
      }
      newStarts[own + 1] = edges;
    }
    return new WeightedGraph(newStarts, newNeighbours, groupWeights, newWeights);
  }
}
