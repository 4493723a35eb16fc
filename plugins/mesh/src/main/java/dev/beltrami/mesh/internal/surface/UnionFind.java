package dev.beltrami.mesh.internal.surface;

import java.util.stream.IntStream;

/** Sets of numbers that can be joined: union–find with path halving. */
public final class UnionFind {
  private final int[] parents;

  public UnionFind(int size) {
    parents = IntStream.range(0, size).toArray();
  }

  /** The number that stands for the set of this one. */
  public int find(int member) {
    int root = member;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  /** Returns whether they were apart. */
  public boolean join(int one, int other) {
    int first = find(one);
    int second = find(other);
    parents[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }
}
