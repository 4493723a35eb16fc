package dev.beltrami.inference.internal.weights;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Optional;

/** The exact posterior of a kernel with finitely many features, from one pass over the data. */
public record WeightSpaceMethod() implements Method, Savable {
  @Override
  public Solver prepare(Problem problem) {
    problem.requireGaussian();
    return new WeightSolver(problem, Moments.of(problem));
  }

  /** Sums that were made in another basis are made again, if the data were kept. */
  @Override
  public Solver resume(Problem problem, SavedForm state) {
    problem.requireGaussian();
    Moments moments = SavedMoments.read(state.form("moments"));
    if (BasisFingerprint.match(
        BasisFingerprint.of(problem.given().kernel()), state.numbers("fingerprint"))) {
      return problem.kept() == null
          ? ofMoments(problem.given(), problem.learnsMean(), moments)
          : new WeightSolver(problem, moments);
    } else if (problem.kept() == null) {
      throw new BeltramiException(
          "Its sufficient statistics were made with other eigenfunctions than the manifold has here. Load it with the release of the manifold's plugin that saved it.");
    }
    return prepare(problem);
  }

  /** The solver for data of which only the moments are left. */
  public static Solver ofMoments(Hyperparameters given, boolean learnsMean, Moments moments) {
    Problem problem =
        new Problem(
            given,
            learnsMean,
            moments.design(),
            moments.scale(),
            null,
            moments.points(),
            moments.sharedRows() > 0,
            false);
    problem.requireGaussian();
    moments.requireAccurate();
    moments.design().requireIndependent(moments.designGram());
    return new WeightSolver(problem, moments);
  }

  static Expansion expansionOf(Kernel kernel) {
    return kernel
        .expansion()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "Weight-space inference needs a kernel with finitely many features, and "
                        + kernel
                        + " is not one. Give it a number of levels, few enough that their eigenfunctions can be listed."));
  }

  @Override
  public boolean acceptsStatistics() {
    return true;
  }

  @Override
  public boolean supports(Likelihood likelihood) {
    return likelihood.equals(Likelihood.gaussian());
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("weight-space");
  }

  @Override
  public String toString() {
    return "weight-space";
  }

  private record WeightSolver(Problem problem, Moments moments) implements Solver {
    @Override
    public Solution solve(Hyperparameters model) {
      return new WeightSolution(problem, model, moments);
    }

    @Override
    public Solution restore(Hyperparameters model, SavedForm state) {
      return solve(model);
    }

    @Override
    public Method method() {
      return new WeightSpaceMethod();
    }

    @Override
    public int order() {
      return moments.features() + moments.design().size();
    }

    @Override
    public boolean addsBatches() {
      return true;
    }

    @Override
    public Optional<Solver> plus(Problem more) {
      return Optional.of(
          ofMoments(
              more.given(), more.learnsMean(), moments.merge(Moments.of(more, problem.scale()))));
    }

    @Override
    public String toString() {
      return "weight-space";
    }
  }
}
