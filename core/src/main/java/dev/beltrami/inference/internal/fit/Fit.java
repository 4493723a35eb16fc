package dev.beltrami.inference.internal.fit;

import dev.beltrami.BeltramiException;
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
  private final Solver solver;
  private final SearchSpace space;
  private final Starts starts;
  private final Progress progress;
  private final Climber climber;

  private Fit(Solver solver, FitOptions options, Progress progress) {
    this.solver = solver;
    this.progress = progress;
    space = new SearchSpace(solver.problem(), options);
    starts = new Starts(space);
    climber = Climber.precise(solver, space, progress);
  }

  /**
   * The posterior at the learned parameters. The solver has the inducing points where they ended.
   */
  public record Fitted(
      SearchSpace space,
      Solver solver,
      Hyperparameters model,
      Solution solution,
      FitReport report) {
    /** What the fit maximised: the log evidence and the hyperpriors. */
    double objective() {
      return solution.logEvidence() + space.logHyperprior(space.vector(model));
    }
  }

  public static Fitted run(Solver solver, FitOptions options) {
    if (solver.problem().size() == 0) {
      throw new BeltramiException("A fit needs at least one observation.");
    }
    try (Progress progress = Progress.start("Fitting")) {
      return new Fit(solver, options, progress).run();
    }
  }

  private Fitted run() {
    Optional<Solver> rough = space.names.isEmpty() ? Optional.empty() : solver.rough();
    if (rough.isPresent()) {
      return inStages(rough.get());
    }
    return trustsOwnStart() || !solver.affordsManyPasses() ? onMiniBatches() : onAllData();
  }

  private boolean trustsOwnStart() {
    return solver.trainsOnBatches() && space.options.restarts() == 0 && starts.hasOwnLength();
  }

  /** The optima on subsets of the data, if the method is much cheaper there. */
  private Optional<List<double[]>> subsetOptima() {
    return space.names.isEmpty()
        ? Optional.empty()
        : solver
            .reduced(space.survey::scattered)
            .map(new SubsetSearch(solver, space, progress)::optima);
  }

  /** The best guess in each band, and then the user's values. */
  private List<double[]> guesses() {
    return Stream.concat(starts.bands().stream().map(climber::bestOf), Stream.of(starts.own()))
        .toList();
  }

  /**
   * L-BFGS from each start. A method that has a search of its own goes on from the best optimum.
   */
  private Fitted onAllData() {
    Optional<List<double[]>> optima = subsetOptima();
    if (optima.isPresent()) {
      climber.climbPromising(optima.get());
    } else {
      guesses().forEach(climber::climb);
      climber.revive();
    }
    Fitted climbed = finish(solver, climber, 0);
    return solver.addsBatches()
        ? climber.withSuitableThreads(() -> NewtonPolish.of(climbed, progress))
        : train(climber.best().at)
            .filter(trained -> trained.objective() >= climbed.objective())
            .orElse(climbed);
  }

  /** The method's own search, from a single start. */
  private Fitted onMiniBatches() {
    return train(
            trustsOwnStart()
                ? starts.own()
                : climber.bestOf(subsetOptima().orElseGet(this::guesses)))
        .orElseThrow();
  }

  /**
   * The rough form of the method comes near the optimum, and one last run reaches it. The solver is
   * then adapted once more, so that the posterior is the one that conditioning at its parameters
   * gives.
   */
  private Fitted inStages(Solver rough) {
    double[] start =
        new StagedSearch(rough, space, progress).best(subsetOptima().orElseGet(this::guesses));
    Solver adapted = solver.adaptedTo(space.model(start));
    Climber frugal = Climber.frugal(adapted, space, 1e-7, 1e-5, progress);
    frugal.climb(start);
    Fitted fit = finish(adapted, frugal, 0);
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

  /** The method's own search, if it has one, and then L-BFGS if that is affordable. */
  private Optional<Fitted> train(double[] start) {
    return climber
        .withSuitableThreads(() -> solver.train(space, start, progress))
        .map(solver.affordsManyPasses() ? this::refined : this::asTrained);
  }

  private Fitted refined(Solver.Trained trained) {
    Climber last = Climber.precise(trained.solver(), space, progress);
    last.climb(space.vector(trained.model()));
    return finish(trained.solver(), last, trained.steps());
  }

  private Fitted finish(Solver used, Climber last, int earlierIterations) {
    Lbfgs.Result best = last.best();
    last.announceFailure();
    return fitted(
        used, best.at, last.settle(), best.converged, earlierIterations + best.iterations);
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
      Solver used, double[] at, Solution solution, boolean converged, int iterations) {
    int runs = space.names.isEmpty() ? 1 : 1 + space.options.restarts();
    return new Fitted(
        space,
        used,
        space.model(at),
        solution,
        new FitReport(
            space.names, space.atBounds(at), converged && solution.converged(), iterations, runs));
  }
}
