package dev.beltrami.inference.internal.fit;

import dev.beltrami.Progress;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.optimize.Lbfgs;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.inference.internal.search.Starts;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The runs of a fit for a method whose approximation depends on the parameters. They use a rough
 * form of the method, which is adapted again where a run ends.
 */
final class StagedSearch {

  private static final int MOST_ADAPTATIONS = 4;

  private final Solver rough;
  private final SearchSpace space;
  private final Progress progress;

  /** The forms so far, whose climbers know the optima that they have found. */
  private final Map<Solver, Climber> climbers = new LinkedHashMap<>();

  private double leastLoss = Double.POSITIVE_INFINITY;

  StagedSearch(Solver rough, SearchSpace space, Progress progress) {
    this.rough = rough;
    this.space = space;
    this.progress = progress;
  }

  private Climber adapted(double[] at) {
    Hyperparameters model = space.model(at);
    return climbers.computeIfAbsent(
        climbers.keySet().stream()
            .filter(known -> known.adaptedTo(model).equals(known))
            .findFirst()
            .orElseGet(() -> rough.adaptedTo(model)),
        solver -> Climber.frugal(solver, space, 1e-5, 1e-2, progress));
  }

  /** The best optimum that the starts lead to. The last start is the user's. */
  double[] best(List<double[]> starts) {

    return Climber.promising(
            space,
            rough.problem(),
            IntStream.range(0, starts.size())
                .mapToDouble(
                    index ->
                        starts.size() == 1 ? 0 : adapted(starts.get(index)).loss(starts.get(index)))
                .toArray(),
            index ->
                climb(
                    starts.get(index),
                    index == starts.size() - 1 && new Starts(space).hasOwnLength()))
        .stream()
        .min(Comparator.comparingDouble(result -> result.value))
        .orElseThrow()
        .at;
  }

  /** A run from lengths that the user chose is never given up. */
  private Lbfgs.Result climb(double[] start, boolean isUsers) {
    double rival = isUsers ? Double.POSITIVE_INFINITY : leastLoss;
    Set<Climber> used = new HashSet<>();
    Climber climber = adapted(start);
    Lbfgs.Result result = climber.climb(start, rival);
    while (used.add(climber)
        && used.size() < MOST_ADAPTATIONS
        && (result.converged || result.value < rival)) {
      climber = adapted(result.at);
      result = used.contains(climber) ? result : climber.climb(result.at, rival);
    }
    leastLoss = Math.min(leastLoss, result.value);
    return result;
  }
}
