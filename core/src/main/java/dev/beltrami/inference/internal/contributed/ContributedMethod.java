package dev.beltrami.inference.internal.contributed;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.variational.Separation;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.saving.SavedForm;
import java.util.Optional;
import java.util.function.IntFunction;

/** Gives a method that has only the public interface all the hooks of a built-in one. */
public record ContributedMethod(InferenceMethod published) implements Method {
  /** The method itself, if it has those hooks already. */
  public static Method of(InferenceMethod method) {
    return method instanceof Method complete ? complete : new ContributedMethod(method);
  }

  @Override
  public Solver prepare(Problem problem) {
    if (problem.data().size() == 0) {
      return new ExactMethod().prepare(problem);
    }
    requireSupport(problem.given());
    Separation.requireNone(problem);
    return new ContributedSolver(this, problem);
  }

  private void requireSupport(Hyperparameters model) {
    Likelihood likelihood = model.likelihood().likelihood();
    if (!published.supports(likelihood)) {
      throw new BeltramiException(
          "The inference method \"%s\" does not support the %s likelihood. Choose another method, such as Inference.automatic()."
              .formatted(this, likelihood));
    }
  }

  /** A lambda has no name that is worth showing. */
  @Override
  public String toString() {
    return published.getClass().isSynthetic() ? "custom" : published.toString();
  }

  private record ContributedSolver(ContributedMethod method, Problem problem) implements Solver {
    @Override
    public Solution solve(Hyperparameters model) {
      // The check for overdispersion tries another likelihood than the user's.
      method.requireSupport(model);
      return new ContributedSolution(method, problem, model, Optional.empty());
    }

    @Override
    public Solution restore(Hyperparameters model, SavedForm state) {
      return solve(model);
    }

    @Override
    public int order() {
      return problem.data().rows();
    }

    @Override
    public Optional<Solver> reduced(IntFunction<int[]> subset) {
      return ExactMethod.reduced(problem, subset).map(part -> new ContributedSolver(method, part));
    }

    @Override
    public String toString() {
      return method.toString();
    }
  }
}
