package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Memory;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.neighbours.Group;
import dev.beltrami.inference.internal.neighbours.MaxMinOrder;
import dev.beltrami.inference.internal.neighbours.Surroundings;
import dev.beltrami.linalg.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The sites, their order and their groups: all that a kernel's metric decides. */
final class Layout {
  final DistinctPoints sites;
  final MaxMinOrder order;
  final int neighbours;

  final Supplier<Surroundings> surroundings;

  private final Supplier<List<Group>> groups;
  private final Supplier<List<Stratum>> strata;

  /** Groups of which each stands for so many. */
  record Stratum(List<Group> groups, double weight) {}

  /**
   * The groups are found on first use, since predictions do without them.
   *
   * @param summed about how many sites the evidence is estimated from, if there are many more
   */
  Layout(DistinctPoints sites, MaxMinOrder order, int neighbours, boolean merges, int summed) {
    this.sites = sites;
    this.order = order;
    this.neighbours = neighbours;
    Memory.require(
        8.0 * sites.size() * Math.min(neighbours, sites.size()),
        "Finding %d neighbours for each of %d points".formatted(neighbours, sites.size()),
        "Use fewer neighbours");
    groups = new Memoized<>(() -> Group.of(order, neighbours, merges));
    surroundings = new Memoized<>(() -> new Surroundings(order));
    strata =
        new Memoized<>(
            () ->
                sites.size() <= 1.5 * summed ? List.of(new Stratum(groups(), 1)) : sample(summed));
  }

  List<Group> groups() {
    return groups.get();
  }

  /** The groups over which the evidence is summed. */
  List<Stratum> strata() {
    return strata.get();
  }

  /** The first sites of the order are all kept, since they alone show long distances. */
  private List<Stratum> sample(int count) {
    Map<Boolean, List<Group>> byEarly =
        groups().stream()
            .collect(
                Collectors.partitioningBy(
                    group -> order.rank(group.points[group.members[0]]) < count / 8));
    List<Group> late = byEarly.getOrDefault(false, List.of());
    List<Group> some =
        Arrays.stream(
                ObservedData.evenly(
                    late.size(), (int) Math.ceil((double) late.size() * count / sites.size())))
            .mapToObj(late::get)
            .toList();
    return List.of(
        new Stratum(byEarly.getOrDefault(true, List.of()), 1),
        new Stratum(some, (double) members(late) / Math.max(1, members(some))));
  }

  static int members(List<Group> groups) {
    return groups.stream().mapToInt(group -> group.members.length).sum();
  }

  /** Whether every site is conditioned on all those before it, so that nothing is approximated. */
  boolean isComplete() {
    return groups().size() == 1;
  }

  /**
   * Runs a task on runs of groups, on all cores.
   *
   * @return the results in the order of the groups, whatever the number of threads
   */
  static <T> List<T> inRuns(List<Group> groups, Function<List<Group>, T> task) {
    int run = Math.max(8, Math.min(256, groups.size() / 16));
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>((groups.size() + run - 1) / run);
    try (Progress progress = Progress.start("Conditioning on neighbours", groups.size())) {
      Dense.algebra()
          .withoutThreads(
              () ->
                  Work.forRanges(
                      groups.size(),
                      run,
                      (from, to) -> {
                        results.set(from / run, task.apply(groups.subList(from, to)));
                        progress.advance(to - from);
                      }));
    }
    return IntStream.range(0, results.length()).mapToObj(results::get).toList();
  }
}
