package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.FitReport;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.optimize.Lbfgs;
import dev.beltrami.inference.internal.search.FitOptions;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.inference.internal.search.Starts;
import dev.beltrami.linalg.Dense;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns parameters. One run of L-BFGS starts in each band of length scales, and one from the
 * user's values. On a large problem they run on a subset first, and only the distinct optima that
 * they find there are taken on to all the data.
 */
public final class Fit {
  /** Up to this order the back end's threads gain nothing, and spin while ours fill matrices. */
  private static final int SMALL_ORDER = 400;

  /**
   * What a run may leave to be gained, in log evidence: on a subset, and where steps are costly.
   */
  private static final double ROUGH = 1e-3;

  private static final double COSTLY = 1e-6;
  private static final double FINE = 1e-9;

  /** An optimum of the subset is dropped if it lies so far below the best, for each observation. */
  private static final double HOPELESS = 0.05;

  /** What another subset may gain by chance from refitting, in log evidence for each parameter. */
  private static final double DISTINCT = 3;

  private final SearchSpace space;
  private final Starts starts;
  private final Progress progress;

  private Fit(SearchSpace space, Progress progress) {
    this.space = space;
    this.progress = progress;
    starts = new Starts(space);
  }

  /**
   * The posterior at the learned parameters. The solver has the inducing points where they ended.
   */
  public record Fitted(
      SearchSpace space,
      Solver solver,
      Hyperparameters model,
      Solution solution,
      FitReport report) {}

  public static Fitted run(Solver solver, FitOptions options) {
    if (solver.problem().size() == 0) {
      throw new BeltramiException("A fit needs at least one observation.");
    }
    try (Progress progress = Progress.start("Fitting")) {
      Fit fit = new Fit(new SearchSpace(solver.problem(), options), progress);
      return withSuitableThreads(solver, () -> fit.run(solver));
    }
  }

  private static <T> T withSuitableThreads(Solver solver, Supplier<T> work) {
    if (solver.order() > SMALL_ORDER) {
      return work.get();
    }
    List<T> result = new ArrayList<>();
    Dense.algebra().withoutThreads(() -> result.add(work.get()));
    return result.get(0);
  }

  private Fitted run(Solver solver) {
    Optional<Solver> reduced =
        space.names.isEmpty() ? Optional.empty() : solver.reduced(space.survey::scattered);
    Climber climber = climber(solver);
    List<double[]> from =
        reduced
            .map(part -> withSuitableThreads(part, () -> optimaOn(part, solver)))
            .orElseGet(
                () ->
                    Stream.concat(
                            starts.bands().stream().map(climber::bestOf), Stream.of(starts.own()))
                        .toList());
    if (!solver.affordsManyPasses()) {
      return trainOnly(solver, climber.bestOf(from));
    } else if (reduced.isPresent()) {
      climbPromising(climber, from, solver.problem().size());
    } else {
      from.forEach(climber::climb);
      revive(climber, climber::climb);
    }
    Optional<Solver.Trained> trained = solver.train(space, climber.best().at, progress);
    if (trained.isPresent()) {
      Climber last = climber(trained.get().solver());
      last.climb(space.vector(trained.get().model()));
      if (last.leastLoss() <= climber.leastLoss()) {
        return finish(
            trained.get().solver(), last, climber.best().iterations + trained.get().steps());
      }
    }
    return finish(solver, climber, 0);
  }

  private Climber climber(Solver solver) {
    return new Climber(solver, space, solver.order() > SMALL_ORDER ? COSTLY : FINE, progress);
  }

  /** The distinct optima on a subset, as starts. The last is the one from the user's values. */
  private List<double[]> optimaOn(Solver part, Solver whole) {
    Climber climber = new Climber(part, space, ROUGH, progress);
    List<Lbfgs.Result> optima = new ArrayList<>();
    Consumer<double[]> climb =
        start -> {
          Lbfgs.Result found = climber.climb(start);
          // On a plateau, runs end in different places at the same height.
          Lbfgs.Result same =
              optima.stream()
                  .filter(other -> Math.abs(other.value - found.value) < 20 * ROUGH)
                  .findFirst()
                  .orElse(found);
          optima.remove(same);
          optima.add(same);
        };
    List<List<double[]>> bands = starts.bands();
    bands.forEach(band -> climb.accept(climber.bestOf(band)));
    revive(climber, climb);
    // A length that the user chose is not left to the subset, which might lead it elsewhere.
    if (!starts.hasOwnLength()) {
      climb.accept(starts.own());
    }
    List<double[]> from = new ArrayList<>(finer(whole, bands, optima));
    if (whole.isBound() && !bands.isEmpty()) {
      // Inducing points may be too few for the scales that the subset shows.
      from.add(starts.typical());
    }
    optima.forEach(optimum -> from.add(climber.offPlateaus(optimum, starts.typical())));
    if (starts.hasOwnLength()) {
      from.add(starts.own());
    }
    return from;
  }

  /**
   * A scattered subset overrates long scales, since few of its points have close neighbours. These
   * are the optima on dense patches that beat all of its optima there.
   */
  private List<double[]> finer(Solver whole, List<List<double[]>> bands, List<Lbfgs.Result> known) {
    if (bands.isEmpty() || space.ofKind(Parameter.Kind.LENGTH).isEmpty()) {
      return List.of();
    }
    Climber climber =
        new Climber(whole.reduced(space.survey::patches).orElseThrow(), space, ROUGH, progress);
    bands.stream()
        .skip(bands.size() > 1 ? 1 : 0)
        .forEach(band -> climber.climb(climber.bestOf(band)));
    double toBeat =
        known.stream().mapToDouble(optimum -> climber.loss(optimum.at)).min().orElseThrow();
    return climber.leastLoss() < toBeat - DISTINCT * space.names.size()
        ? List.of(climber.offPlateaus(climber.best(), starts.typical()))
        : List.of();
  }

  private void revive(Climber climber, Consumer<double[]> climb) {
    List<double[]> guesses =
        Double.isFinite(climber.leastLoss()) ? starts.revivals(climber.best().at) : List.of();
    if (!guesses.isEmpty()) {
      climb.accept(climber.bestOf(guesses));
    }
  }

  /** Climbs from the best start, from those not far below its optimum, and always from the last. */
  private static void climbPromising(Climber climber, List<double[]> from, long size) {
    double[] losses =
        from.size() == 1 ? new double[1] : from.stream().mapToDouble(climber::loss).toArray();
    IntStream.range(0, losses.length)
        .boxed()
        .sorted(Comparator.comparingDouble(index -> losses[index]))
        .forEachOrdered(
            index -> {
              if (index == losses.length - 1
                  || losses[index] < climber.leastLoss() + HOPELESS * size) {
                climber.climb(from.get(index));
              }
            });
  }

  private Fitted finish(Solver solver, Climber climber, int earlierIterations) {
    Lbfgs.Result best = climber.best();
    return fitted(
        solver, best.at, climber.settle(), best.converged, earlierIterations + best.iterations);
  }

  /** Mini-batches leave the gradient small for each observation, but not in its sum. */
  private Fitted trainOnly(Solver solver, double[] start) {
    Solver.Trained trained = solver.train(space, start, progress).orElseThrow();
    double[] at = space.vector(trained.model());
    Solution solution = trained.solver().solve(space.model(at));

    double[] gradient = space.gradient(at, solution.derivatives(space.names).gradient);
    List<String> atBounds = space.atBounds(at);
    boolean isLevel =
        IntStream.range(0, at.length)
            .allMatch(
                index ->
                    atBounds.contains(space.names.get(index))
                        || Math.abs(gradient[index]) < 0.02 * solver.problem().size());
    return fitted(trained.solver(), at, solution, trained.converged() && isLevel, trained.steps());
  }

  private Fitted fitted(
      Solver solver, double[] at, Solution solution, boolean converged, int iterations) {
    int runs = space.names.isEmpty() ? 1 : 1 + space.options.restarts();
    return new Fitted(
        space,
        solver,
        space.model(at),
        solution,
        new FitReport(
            space.names, space.atBounds(at), converged && solution.converged(), iterations, runs));
  }
}
