package dev.beltrami.inference.internal.fit;

import dev.beltrami.Progress;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.optimize.Lbfgs;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.inference.internal.search.Starts;
import java.util.ArrayList;
import java.util.List;

/** The runs of a large fit, made on subsets. Their optima are the starts for all the data. */
final class SubsetSearch {
  /** What a run may leave to be gained, in log evidence. */
  private static final double ROUGH = 1e-3;

  /** What a subset may gain by chance from refitting, in log evidence for each parameter. */
  private static final double DISTINCT = 3;

  /** The second subset is so many times the first. It is used if it is at most half of the data. */
  private static final int GROWTH = 3;

  private final Solver whole;
  private final SearchSpace space;
  private final Starts starts;
  private final Progress progress;

  SubsetSearch(Solver whole, SearchSpace space, Progress progress) {
    this.whole = whole;
    this.space = space;
    this.progress = progress;
    starts = new Starts(space);
  }

  /** The distinct optima. The last is the one from the user's values. */
  List<double[]> optima(Solver part) {
    List<List<double[]>> bands = starts.bands();
    Climber first = new Climber(part, space, ROUGH, progress);
    List<Lbfgs.Result> found = new ArrayList<>();
    bands.forEach(band -> found.add(first.climb(first.bestOf(band))));
    first.revive().ifPresent(found::add);
    // A length that the user chose is not left to a subset, which might lead it elsewhere.
    if (!starts.hasOwnLength()) {
      found.add(first.climb(starts.own()));
    }
    List<double[]> scattered = distinct(first, found);
    if (!whole.isBound() && 2 * GROWTH * part.order() <= whole.order()) {
      Solver larger = whole.reduced(count -> space.survey.scattered(GROWTH * count)).orElseThrow();
      Climber second = new Climber(larger, space, 30 * ROUGH, progress);
      scattered = distinct(second, second.climbPromising(scattered));
    }
    boolean sawAll = part.problem().size() == whole.problem().size();
    List<double[]> optima = new ArrayList<>(sawAll ? List.of() : finer(bands, scattered));
    if (whole.isBound() && !bands.isEmpty()) {
      // Inducing points may be too few for the scales that a subset shows.
      optima.add(starts.typical());
    }
    optima.addAll(scattered);
    if (starts.hasOwnLength()) {
      optima.add(starts.own());
    }
    return optima;
  }

  /**
   * Each optimum once, in the place of its last run. On a plateau they differ, but not in height.
   */
  private List<double[]> distinct(Climber climber, List<Lbfgs.Result> found) {
    List<Lbfgs.Result> optima = new ArrayList<>();
    for (Lbfgs.Result result : found) {
      Lbfgs.Result same =
          optima.stream()
              .filter(other -> Math.abs(other.value - result.value) < 0.1)
              .findFirst()
              .orElse(result);
      optima.remove(same);
      optima.add(same);
    }
    return optima.stream().map(optimum -> climber.offPlateaus(optimum, starts.typical())).toList();
  }

  /**
   * A scattered subset overrates long scales, since few of its points have close neighbours. This
   * is the best optimum on dense patches, if it beats all the known ones there.
   */
  private List<double[]> finer(List<List<double[]>> bands, List<double[]> known) {
    if (bands.isEmpty() || space.ofKind(Parameter.Kind.LENGTH).isEmpty()) {
      return List.of();
    }
    Climber climber =
        new Climber(
            whole.reduced(space.survey::patches).orElseThrow(), space, 30 * ROUGH, progress);
    bands.stream()
        .skip(bands.size() > 1 ? 1 : 0)
        .forEach(band -> climber.climb(climber.bestOf(band)));
    double toBeat = known.stream().mapToDouble(climber::loss).min().orElseThrow();
    return climber.leastLoss() < toBeat - DISTINCT * space.names.size()
        ? List.of(climber.offPlateaus(climber.best(), starts.typical()))
        : List.of();
  }
}
