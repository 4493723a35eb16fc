package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Memory;
import dev.beltrami.Progress;
import dev.beltrami.inference.internal.neighbours.Group;
import dev.beltrami.inference.internal.neighbours.MaxMinOrder;
import dev.beltrami.inference.internal.neighbours.Surroundings;
import dev.beltrami.internal.Memoized;
import dev.beltrami.linalg.Dense;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The sites, their order and their groups: all that a kernel's metric decides. */
final class Layout {
  final DistinctPoints sites;
  final MaxMinOrder order;
  final int neighbours;
  final List<Group> groups;
  final Supplier<Surroundings> surroundings;

  Layout(DistinctPoints sites, MaxMinOrder order, int neighbours, boolean merges) {
    this.sites = sites;
    this.order = order;
    this.neighbours = neighbours;
    Memory.require(
        8.0 * sites.size() * Math.min(neighbours, sites.size()),
        "Finding %d neighbours for each of %d points".formatted(neighbours, sites.size()),
        "Use fewer neighbours");
    groups = Group.of(order, neighbours, merges);
    surroundings = new Memoized<>(() -> new Surroundings(order));
  }

  /** Whether every site is conditioned on all those before it, so that nothing is approximated. */
  boolean isComplete() {
    return groups.size() == 1;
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
      Dense.onAllCores(
          groups.size(),
          run,
          (from, to) -> {
            results.set(from / run, task.apply(groups.subList(from, to)));
            progress.advance(to - from);
          });
    }
    return IntStream.range(0, results.length()).mapToObj(results::get).toList();
  }
}
