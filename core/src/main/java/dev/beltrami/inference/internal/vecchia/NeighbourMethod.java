package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Problem;

/**
 * Conditions each observation on so many of its nearest predecessors in the max-min order.
 *
 * @param isUnasked whether the automatic method chose it, which the user must be told
 */
public record NeighbourMethod(int neighbours, boolean isUnasked) implements Method {
  @Override
  public Solver prepare(Problem problem) {

    return problem.data().size() == 0
        ? new ExactMethod().prepare(problem)
        : new NeighbourSolver(this, problem);
  }

  @Override
  public String toString() {
    return neighbours + " nearest neighbours";
  }
}
