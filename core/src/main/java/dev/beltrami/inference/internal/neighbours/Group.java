package dev.beltrami.inference.internal.neighbours;

import dev.beltrami.Progress;
import dev.beltrami.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Points that share one Cholesky factorisation. Each member is conditioned on all the points before
 * it, among which are its nearest predecessors.
 */
public final class Group {
  /** Groups are formed within runs of so many slots of the tree. */
  private static final int RUN = 2048;

  /** In the max-min order. */
  public final int[] points;

  /** The places of the members among the points, ascending. The last point is a member. */
  public final int[] members;

  private Group(MaxMinOrder order, int[] ranks, int[] memberRanks) {
    points = new int[ranks.length];
    members = new int[memberRanks.length];
    Arrays.setAll(points, place -> order.points[ranks[place]]);
    Arrays.setAll(members, member -> Arrays.binarySearch(ranks, memberRanks[member]));
  }

  /**
   * Groups of which every point is a member once. Groups that follow each other lie close together.
   *
   * @param merges whether two points' sets are merged where that does not add to the sum of their
   *     squared sizes. It is faster and more accurate (Guinness, 2018, §3), but less sparse
   */
  public static List<Group> of(MaxMinOrder order, int neighbours, boolean merges) {
    int[] first = IntStream.rangeClosed(0, Math.min(neighbours, order.size() - 1)).toArray();
    List<Group> groups = new ArrayList<>(List.of(new Group(order, first, first)));
    List<List<Group>> runs =
        new ArrayList<>(Collections.nCopies((order.size() - 1) / RUN + 1, List.of()));
    try (Progress progress = Progress.start("Finding neighbours", order.size())) {
      Work.forRanges(
          order.size(),
          RUN,
          (from, to) -> {
            runs.set(from / RUN, ofRun(order, from, to, neighbours, merges));
            progress.advance(to - from);
          });
    }
    runs.forEach(groups::addAll);
    return groups;
  }

  /** The same members, with so many nearest predecessors of each among the points too. */
  public Group widened(MaxMinOrder order, int neighbours) {
    NeighbourSearch search = new NeighbourSearch(order, order.tree.slots, false);
    int[] ranks = Arrays.stream(points).map(order::rank).toArray();
    int[] memberRanks = Arrays.stream(members).map(place -> order.rank(points[place])).toArray();
    for (int place : members) {
      int slot = order.slotOfPoint[points[place]];
      ranks =
          NeighbourSearch.union(
              ranks, withPredecessors(search, slot, order.rankInSlot[slot], neighbours));
    }
    return new Group(order, ranks, memberRanks);
  }

  private static int[] withPredecessors(
      NeighbourSearch search, int query, int rank, int neighbours) {
    int[] before =
        search.find(
            query,
            Math.max(1, Math.min(rank, neighbours)),
            (distance, other) -> other < rank ? distance : NeighbourSearch.EXCLUDED);
    int[] ranks = Arrays.copyOf(before, before.length + 1);
    ranks[before.length] = rank;
    return ranks;
  }

  /** The latest point that has no group starts one, and takes in those of its set that fit. */
  private static List<Group> ofRun(
      MaxMinOrder order, int from, int to, int neighbours, boolean merges) {
    NeighbourSearch search = new NeighbourSearch(order, order.tree.slots, false);
    NavigableMap<Integer, int[]> waiting = new TreeMap<>();
    for (int slot = from; slot < to; slot++) {
      int rank = order.rankInSlot[slot];
      if (rank > neighbours) {
        Work.checkInterrupt();
        waiting.put(rank, withPredecessors(search, slot, rank, neighbours));
      }
    }
    List<Group> groups = new ArrayList<>();
    while (!waiting.isEmpty()) {
      int[] seed = waiting.pollLastEntry().getValue();
      int[] ranks = seed;
      int[] members = {seed[neighbours]};
      for (int place = neighbours - 1; merges && place >= 0; place--) {
        int[] own = waiting.get(seed[place]);
        if (own != null
            && NeighbourSearch.unionSize(ranks, own) <= Math.hypot(ranks.length, own.length)) {
          waiting.remove(seed[place]);
          ranks = NeighbourSearch.union(ranks, own);
          members = NeighbourSearch.union(members, new int[] {seed[place]});
        }
      }
      groups.add(new Group(order, ranks, members));
    }
    return groups;
  }
}
