package dev.beltrami.inference.internal.variational;

import dev.beltrami.Progress;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.method.TrainingPlan;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.saving.SavedForm;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The variational bound of one problem, at one set of inducing points.
 *
 * @param isThinned whether they are only some of the observed points, and the user did not ask
 */
record InducingSolver(Problem problem, InducingMethod method, boolean isThinned) implements Solver {
  /**
   * On a subset, so many inducing points are kept. More are replaced by the subset's own points.
   */
  private static final int FEW_POINTS = 128;

  @Override
  public Solution solve(Hyperparameters model) {
    return solve(model, 0, new double[0]);
  }

  @Override
  public Solution trial(Hyperparameters model, double[] warmStart) {
    return solve(model, FactoredGram.LEAST_JITTER, warmStart);
  }

  /** Inducing variables get jitter only if they need it. */
  @Override
  public Solution settle(Hyperparameters model, Solution trial) {
    return solve(model, 0, trial.warmStart());
  }

  private Solution solve(Hyperparameters model, double leastJitter, double[] warmStart) {
    return new InducingSolution(elbo(model, leastJitter), warmStart, isThinned);
  }

  @Override
  public Solution restore(Hyperparameters model, SavedForm state) {
    return InducingSolution.restore(elbo(model, FactoredGram.savedJitter(state)), state);
  }

  private Elbo elbo(Hyperparameters model, double leastJitter) {
    return new Elbo(problem, model, method.inducing(), leastJitter, problem.data());
  }

  @Override
  public int order() {
    return method.inducing().rows();
  }

  @Override
  public Optional<Solver> reduced(IntFunction<int[]> subset) {
    int spent = 2 * problem.design().size();
    if (order() > 1.5 * FEW_POINTS + spent) {
      int count = (problem.likelihood().isGaussian() ? 2 : 1) * FEW_POINTS + spent;
      return Optional.of(InducingMethod.atObservedPoints(problem.part(subset.apply(count)), count));
    }
    int count = (problem.likelihood().isGaussian() ? 1000 : 300) + spent;
    return problem.size() <= 2L * count
        ? Optional.empty()
        : Optional.of(
            new InducingSolver(
                problem.part(ObservedData.evenly(problem.data().size(), count)), method, false));
  }

  /** A search over all the data takes some twenty passes, which training may be allowed anyway. */
  @Override
  public boolean affordsManyPasses() {
    TrainingPlan plan = method.plan();
    return plan.batchSize().isEmpty()
        || 20 * problem.size() <= (long) plan.steps() * plan.batchSize().getAsInt();
  }

  @Override
  public boolean trainsOnBatches() {
    return method.plan().batchSize().isPresent();
  }

  @Override
  public Optional<Trained> train(SearchSpace space, double[] start, Progress progress) {
    if (method.plan().batchSize().isEmpty() && !method.plan().movesPoints()) {
      return Optional.empty();
    }
    StochasticTraining training = new StochasticTraining(problem, method, space, start);
    boolean converged = training.run(progress);
    return Optional.of(
        new Trained(
            new InducingSolver(
                problem, new InducingMethod(training.inducing(), method.plan()), false),
            space.model(training.vector()),
            training.steps(),
            converged));
  }

  @Override
  public Method carriedOver(Method asked) {
    return asked instanceof InducingMethod ? method : asked;
  }

  @Override
  public boolean isBound() {
    return true;
  }

  @Override
  public Points inducingPoints() {
    return method.inducing().points();
  }

  @Override
  public String toString() {
    return method.toString();
  }
}
