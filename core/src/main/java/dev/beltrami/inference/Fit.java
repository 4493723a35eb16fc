package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Progress;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.linalg.Dense;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns parameters: by L-BFGS from several starts, or by Adam where mini-batches or points move.
 */
final class Fit {
  private static final int GUESSES = 8;
  private static final int SMALL_ORDER = 200;
  private static final int AUTOMATIC_RESTARTS = 3;

  /** A fit warns if truncation leaves out more of the kernel's variance than this. */
  private static final double LARGE_LOSS = 0.01;

  private final SearchSpace space;
  private final Progress progress;
  private Problem problem;
  private double[] best;
  private boolean converged;
  private int iterations;
  private int starts = 1;
  private @Nullable BeltramiException failure;

  private Fit(Problem problem, Progress progress) {
    this.progress = progress;
    if (problem.size() == 0) {
      throw new BeltramiException("A fit needs at least one observation.");
    }
    this.problem = problem;
    space = new SearchSpace(problem.settings, problem.spread, problem.hasSharedNoise());
    best = space.start();
  }

  static Posterior run(Problem problem) {
    try (Progress progress = Progress.start("Fitting")) {
      return run(new Fit(problem, progress));
    }
  }

  private static Posterior run(Fit fit) {
    Problem problem = fit.problem;
    if (isSmall(problem)) {
      // Small products gain nothing from the back end's threads, which spin while ours fill
      // matrices.
      Dense.algebra().withoutThreads(fit::search);
    } else {
      fit.search();
    }
    return fit.finish();
  }

  private static boolean isSmall(Problem problem) {
    return problem.method.hasInducing()
        ? problem.method.inducing().rows() <= SMALL_ORDER
        : problem.statistics == null && problem.observations().rows() <= SMALL_ORDER;
  }

  private void search() {
    if (problem.method.kind == Inference.Kind.VARIATIONAL) {
      train();
    } else {
      climb(starts());
      if (problem.method.moving) {
        train();
        climb(List.of(best));
      }
    }
  }

  private Posterior finish() {
    Model model = space.model(best);
    // Inducing variables get jitter only if they need it; observations keep what the search gave
    // them.
    Solution solution = problem.solver(!problem.method.hasInducing()).apply(model);
    FitReport report =
        new FitReport(
            space.names,
            space.atBounds(best),
            converged && solution.converged(),
            iterations,
            starts);
    warn(report, model.kernel());
    return new Posterior(problem, model, solution, report);
  }

  /**
   * The user's values, and the guesses of highest evidence. A costly problem gets the best one
   * only.
   */
  private List<double[]> starts() {
    OptionalInt asked = problem.settings.restarts;
    if (space.names.isEmpty() || asked.equals(OptionalInt.of(0))) {
      return List.of(space.start());
    }
    boolean onlyBest = asked.isEmpty() && !problem.isCheap();
    int restarts = asked.orElse(AUTOMATIC_RESTARTS);
    List<double[]> guesses =
        new ArrayList<>(space.guesses(onlyBest ? GUESSES / 2 : Math.max(GUESSES, 2 * restarts)));
    if (onlyBest) {
      guesses.add(space.start());
    }
    Function<double[], Lbfgs.Point> objective = objective();
    double[] values = guesses.stream().mapToDouble(guess -> objective.apply(guess).value).toArray();
    Stream<double[]> ranked =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(guess -> values[guess]))
            .map(guesses::get);
    List<double[]> chosen =
        onlyBest
            ? ranked.limit(1).toList()
            : Stream.concat(Stream.of(space.start()), ranked.limit(restarts)).toList();
    starts = chosen.size();
    return chosen;
  }

  private void climb(List<double[]> from) {
    Lbfgs.Result winner =
        from.stream()
            .map(start -> Lbfgs.minimize(objective(), start, space.lower, space.upper))
            .min(Comparator.comparingDouble(result -> result.value - (result.converged ? 1e-6 : 0)))
            .orElseThrow();
    if (Double.isInfinite(winner.value)) {
      throw failure != null
          ? failure
          : new BeltramiException("The evidence is not finite at any start of the fit.");
    }
    best = winner.at;
    converged = winner.converged;
    iterations += winner.iterations;
  }

  /**
   * Minus the log evidence and hyperpriors. Parameters that cannot be used count as infinitely bad.
   */
  private Function<double[], Lbfgs.Point> objective() {
    Function<Model, Solution> solver = problem.solver(true);
    return vector -> {
      progress.advance(1);
      try {
        Solution solution = solver.apply(space.model(vector));
        return new Lbfgs.Point(
            vector,
            -solution.logEvidence() - space.logHyperprior(vector),
            () -> space.ofLoss(vector, solution.derivatives(space.names)));
      } catch (BeltramiException unusable) {
        failure = unusable;
        return new Lbfgs.Point(
            vector,
            Double.POSITIVE_INFINITY,
            () -> new Derivatives(new double[vector.length], Optional.empty()));
      }
    };
  }

  private void train() {
    Training training = new Training(problem, space, best);
    converged = training.run(progress);
    best = training.vector();
    iterations += training.steps();
    problem = problem.at(training.inducing());
  }

  private static void warn(FitReport report, Kernel kernel) {
    if (!report.converged()) {
      Notices.post("The fit " + report + ". Its result is the best that it found.");
    }
    double dropped = kernel.droppedVariance();
    if (dropped > LARGE_LOSS) {
      Notices.post(
          String.format(
              Locale.ROOT,
              "At the fitted parameters, truncation drops %.1f%% of the variance of %s. Keep more"
                  + " levels.",
              100 * dropped,
              kernel));
    }
  }
}
