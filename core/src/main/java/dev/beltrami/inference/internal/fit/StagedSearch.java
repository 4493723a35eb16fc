package dev.beltrami.inference.internal.fit;

import dev.beltrami.Progress;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.optimize.Lbfgs;
import dev.beltrami.inference.internal.search.SearchSpace;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The runs of a fit for a method whose approximation depends on the parameters. They use a rough
 * form of the method, which is adapted again whenever a run has moved far.
 */
final class StagedSearch {

  /** A change in a logarithm that calls for adapting again. */
  private static final double FAR = 0.3;

  private static final int MOST_ADAPTATIONS = 4;

  private final Solver rough;
  private final SearchSpace space;
  private final Progress progress;

  /** A solver that needs no adapting keeps its climber, which knows the optima found so far. */
  private final Climber unadapted;

  StagedSearch(Solver rough, SearchSpace space, Progress progress) {
    this.rough = rough;
    this.space = space;
    this.progress = progress;
    unadapted = climber(rough);
  }

  private Climber climber(Solver solver) {
    return Climber.frugal(solver, space, 1e-5, 1e-2, progress);
  }

  private Climber adapted(double[] at) {
    Solver solver = rough.adaptedTo(space.model(at));
    return solver == rough ? unadapted : climber(solver);
  }

  /** The best optimum that the starts lead to. The last start is the user's. */
  double[] best(List<double[]> starts) {
    List<Climber> climbers = starts.stream().map(this::adapted).toList();
    return Climber.promising(
            space,
            rough.problem(),
            IntStream.range(0, starts.size())
                .mapToDouble(
                    index -> starts.size() == 1 ? 0 : climbers.get(index).loss(starts.get(index)))
                .toArray(),
            index -> climb(climbers.get(index), starts.get(index)))
        .stream()
        .min(Comparator.comparingDouble(result -> result.value))
        .orElseThrow()
        .at;
  }

  private Lbfgs.Result climb(Climber first, double[] start) {
    double[] from = start;
    Lbfgs.Result result = first.climb(from);
    for (int count = 1;
        first != unadapted && count < MOST_ADAPTATIONS && isFar(from, result.at);
        count++) {
      from = result.at;
      result = adapted(from).climb(from);
    }
    return result;
  }

  /** Lengths that all grow alike change no neighbour, and neither do variances. */
  private boolean isFar(double[] from, double[] to) {
    ToDoubleFunction<String> change =
        name -> to[space.names.indexOf(name)] - from[space.names.indexOf(name)];
    DoubleSummaryStatistics lengths =
        space.ofKind(Parameter.Kind.LENGTH).stream().mapToDouble(change).summaryStatistics();
    return lengths.getMax() - lengths.getMin() > FAR
        || Stream.of(Parameter.Kind.SHAPE, Parameter.Kind.ANGLE)
            .flatMap(kind -> space.ofKind(kind).stream())
            .anyMatch(name -> Math.abs(change.applyAsDouble(name)) > FAR);
  }
}
