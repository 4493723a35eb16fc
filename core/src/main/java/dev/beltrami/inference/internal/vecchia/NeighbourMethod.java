package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Numbers;
import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.variational.Separation;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;

/**
 * Conditions each observation on so many of its nearest predecessors in the max-min order.
 *
 * @param isUnasked whether the automatic method chose it, which the user must be told
 */
public record NeighbourMethod(int neighbours, boolean isUnasked) implements Method, Savable {
  public NeighbourMethod {
    Numbers.requirePositive(neighbours, "The number of neighbours");
  }

  @Override
  public Solver prepare(Problem problem) {

    if (problem.data().size() == 0) {
      return new ExactMethod().prepare(problem);
    }
    Separation.requireNone(problem);
    return new NeighbourSolver(this, problem);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("nearest-neighbours").with("neighbours", neighbours);
  }

  /** The user has been told of it by now, even if it was not asked for. */
  public static NeighbourMethod read(SavedForm form) {
    return new NeighbourMethod(form.integer("neighbours"), false);
  }

  @Override
  public String toString() {
    return neighbours + " nearest neighbours";
  }
}
