package dev.beltrami.inference.internal.exact;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;

/** Cholesky factorisation of the covariance of all the observations. */
public record ExactMethod() implements Method, Savable {
  /** Above so many observed numbers, a fit compares its starts on a subset. */
  private static final int MOST_SEARCHED = 450;

  private static final int SUBSET_ROWS = 256;

  @Override
  public Solver prepare(Problem problem) {
    problem.requireGaussian();
    int rows = problem.data().rows();
    double bytes = 2 * 8.0 * rows * rows;
    if (bytes > Runtime.getRuntime().maxMemory() || (long) rows * rows > Memory.LONGEST_ARRAY) {
      throw new BeltramiException(
          String.format(
              Locale.ROOT,
              "Exact inference on %d observed numbers needs at least %.1f GB of memory, which"
                  + " is more than is available. Use Inference.nearestNeighbours(30), Inference.sparse or"
                  + " Inference.variational, or give the kernel a number of levels, so that"
                  + " weight-space inference applies.",
              rows,
              bytes / 1e9));
    }
    return new ExactSolver(problem);
  }

  /** The part of a problem on which a fit compares its starts, if the whole is large. */
  public static Optional<Problem> reduced(Problem problem, IntFunction<int[]> subset) {
    int all = problem.data().rows();
    int spent = 2 * problem.design().size();
    if (all <= MOST_SEARCHED + spent) {
      return Optional.empty();
    }
    int rows = Math.max(SUBSET_ROWS, all / 8) + spent;
    return Optional.of(problem.part(subset.apply((int) (rows * problem.size() / all))));
  }

  @Override
  public boolean supports(Likelihood likelihood) {
    return likelihood.equals(Likelihood.gaussian());
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("exact");
  }

  @Override
  public String toString() {
    return "exact";
  }

  private record ExactSolver(Problem problem) implements Solver {
    @Override
    public Solution solve(Hyperparameters model) {
      return new ExactSolution(problem, model, 0);
    }

    @Override
    public Solution trial(Hyperparameters model, double[] warmStart) {
      return new ExactSolution(problem, model, FactoredGram.LEAST_JITTER);
    }

    @Override
    public Solution restore(Hyperparameters model, SavedForm state) {
      return new ExactSolution(problem, model, FactoredGram.savedJitter(state));
    }

    @Override
    public Method method() {
      return new ExactMethod();
    }

    @Override
    public int order() {
      return problem.data().rows();
    }

    @Override
    public Optional<Solver> reduced(IntFunction<int[]> subset) {
      return ExactMethod.reduced(problem, subset).map(ExactSolver::new);
    }

    @Override
    public String toString() {
      return "exact";
    }
  }
}
