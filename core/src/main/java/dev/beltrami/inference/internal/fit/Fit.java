package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Progress;
import dev.beltrami.inference.FitReport;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.optimize.Lbfgs;
import dev.beltrami.inference.internal.search.FitOptions;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.inference.internal.search.Starts;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns parameters. One run of L-BFGS starts in each band of length scales, and one from the
 * user's values. On a large problem they run on a subset first, and only the distinct optima that
 * they find there are taken on to all the data.
 */
public final class Fit {
  /** What a run may leave to be gained, in log evidence: where steps are costly, and elsewhere. */
  private static final double COSTLY = 1e-6;

  private static final double FINE = 1e-9;

  /** The same for each row of a huge matrix, whose rounding would hide smaller gains. */
  private static final double HUGE = 1e-8;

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
      return new Fit(new SearchSpace(solver.problem(), options), progress).run(solver);
    }
  }

  private Fitted run(Solver solver) {
    Climber climber = climber(solver);
    if (solver.trainsOnBatches() && space.options.restarts() == 0 && starts.hasOwnLength()) {
      return train(solver, starts.own()).orElseThrow();
    }
    Optional<Solver> reduced =
        space.names.isEmpty() ? Optional.empty() : solver.reduced(space.survey::scattered);
    List<double[]> from =
        reduced
            .map(part -> new SubsetSearch(solver, space, progress).optima(part))
            .orElseGet(
                () ->
                    Stream.concat(
                            starts.bands().stream().map(climber::bestOf), Stream.of(starts.own()))
                        .toList());
    Optional<Solver> rough = space.names.isEmpty() ? Optional.empty() : solver.rough();
    if (rough.isPresent()) {
      return lastRun(solver, new StagedSearch(rough.get(), space, progress).best(from));
    } else if (!solver.affordsManyPasses()) {
      return train(solver, climber.bestOf(from)).orElseThrow();
    } else if (reduced.isPresent()) {
      climber.climbPromising(from);
    } else {
      from.forEach(climber::climb);
      climber.revive();
    }
    Fitted climbed = finish(solver, climber, 0);
    if (solver.addsBatches()) {
      return climber.withSuitableThreads(() -> NewtonPolish.of(climbed));
    }
    return train(solver, climber.best().at)
        .filter(trained -> objective(trained) >= objective(climbed))
        .orElse(climbed);
  }

  /**
   * The last run, from near its optimum. The solver is then adapted once more, so that the
   * posterior is the one that conditioning at its parameters gives.
   */
  private Fitted lastRun(Solver solver, double[] start) {
    Solver adapted = solver.adaptedTo(space.model(start));
    Climber climber = Climber.frugal(adapted, space, 1e-7, 1e-5, progress);
    climber.climb(start);
    Fitted fit = finish(adapted, climber, 0);
    Solver last = adapted.adaptedTo(fit.model());
    return last == adapted
        ? fit
        : new Fitted(
            space,
            last,
            fit.model(),
            last.trial(fit.model(), fit.solution().warmStart()),
            fit.report());
  }

  private double objective(Fitted fit) {
    return fit.solution().logEvidence() + space.logHyperprior(space.vector(fit.model()));
  }

  /** The method's own search, if it has one, and then L-BFGS if that is affordable. */
  private Optional<Fitted> train(Solver solver, double[] start) {
    return climber(solver)
        .withSuitableThreads(() -> solver.train(space, start, progress))
        .map(
            trained -> {
              if (!solver.affordsManyPasses()) {
                return asTrained(trained);
              }
              Climber last = climber(trained.solver());
              last.climb(space.vector(trained.model()));
              return finish(trained.solver(), last, trained.steps());
            });
  }

  private Climber climber(Solver solver) {
    int order = solver.order();
    double tolerance =
        order > Climber.HUGE_ORDER ? HUGE * order : order > Climber.SMALL_ORDER ? COSTLY : FINE;
    return new Climber(solver, space, tolerance, progress);
  }

  private Fitted finish(Solver solver, Climber climber, int earlierIterations) {
    Lbfgs.Result best = climber.best();
    if (!best.converged && solver.order() > Climber.HUGE_ORDER) {
      // The cause may be a lack of memory, which more restarts would not cure.
      climber.failure().ifPresent(cause -> Notices.post("A step of the fit failed. " + cause));
    }
    return fitted(
        solver, best.at, climber.settle(), best.converged, earlierIterations + best.iterations);
  }

  /** Mini-batches leave the gradient small for each observation, but not in its sum. */
  private Fitted asTrained(Solver.Trained trained) {
    double[] at = space.vector(trained.model());
    Solution solution = trained.solver().solve(space.model(at));

    double[] gradient = space.gradient(at, solution.derivatives(space.names).gradient);
    List<String> atBounds = space.atBounds(at);
    boolean isLevel =
        IntStream.range(0, at.length)
            .allMatch(
                index ->
                    atBounds.contains(space.names.get(index))
                        || Math.abs(gradient[index]) < 0.02 * trained.solver().problem().size());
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
