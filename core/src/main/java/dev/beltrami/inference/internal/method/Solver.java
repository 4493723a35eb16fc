package dev.beltrami.inference.internal.method;

import dev.beltrami.Progress;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.saving.SavedForm;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A method that has been prepared for one problem, and conditions on its data at any parameters.
 * Its {@code toString} names the method in a printed posterior. Immutable.
 */
public interface Solver {
  Problem problem();

  /** The method that prepares this very solver. It is never the automatic one. */
  Method method();

  /** The posterior at these parameters, with no more jitter than it needs. */
  Solution solve(Hyperparameters model);

  /**
   * The same during a fit, where jitter is always allowed for so that the evidence has no jump.
   *
   * @param warmStart from a solution at nearby parameters, or empty
   */
  default Solution trial(Hyperparameters model, double[] warmStart) {
    return solve(model);
  }

  /** The same where derivatives in these parameters will be asked for, which may save work. */
  default Solution trial(Hyperparameters model, double[] warmStart, List<String> parameters) {
    return trial(model, warmStart);
  }

  /** The posterior at the end of a fit, whose best trial was this one. */
  default Solution settle(Hyperparameters model, Solution trial) {
    return trial;
  }

  /** The solution that had this {@link Solution#state}, with no search. */
  Solution restore(Hyperparameters model, SavedForm state);

  /** The order of the matrix that a solution factorises or approximates. It measures the cost. */
  int order();

  /**
   * A solver for a subset of the data, if that is much cheaper. A fit compares its starts there.
   *
   * @param subset gives about so many points that show both short and long distances
   */
  default Optional<Solver> reduced(IntFunction<int[]> subset) {
    return Optional.empty();
  }

  /** A cheaper approximation on all the data, with which a fit can come near its optimum. */
  default Optional<Solver> rough() {
    return Optional.empty();
  }

  /** The solver whose approximation suits these parameters. It is this one if that suits all. */
  default Solver adaptedTo(Hyperparameters model) {
    return this;
  }

  /** False if the data are so many that a fit should see them only in mini-batches. */
  default boolean affordsManyPasses() {
    return true;
  }

  /** Whether its data may be summed from batches, whose split must not show in a fit. */
  default boolean addsBatches() {
    return false;
  }

  /** Whether its own search can do without a start from L-BFGS. */
  default boolean trainsOnBatches() {
    return false;
  }

  /** Goes on from the best parameters so far by a search of the method's own, if it has one. */
  default Optional<Trained> train(SearchSpace space, double[] start, Progress progress) {
    return Optional.empty();
  }

  /** Where a method's own search ended, and the solver with whatever else it moved. */
  record Trained(Solver solver, Hyperparameters model, int steps, boolean converged) {}

  /**
   * The solver for these data and more, if it need not be prepared again from all the observations.
   *
   * @param more the further observations, with the parameters at which the posterior is wanted
   */
  default Optional<Solver> plus(Problem more) {
    return Optional.empty();
  }

  /** The method to go on with, given the one that the user asked for. */
  default Method carriedOver(Method asked) {
    return asked;
  }

  /** Whether its evidence is only a lower bound. */
  default boolean isBound() {
    return false;
  }

  default Points inducingPoints() {
    throw Method.withoutInducingPoints();
  }
}
