package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Plugins;
import java.util.Comparator;

/** Solves eigenproblems with the installed solvers, through the cache on disk. */
public final class Eigensolvers {
  private Eigensolvers() {}

  /** Solves with the solver that expects the least work. */
  public static Eigenpairs solve(EigenProblem problem) {
    return solve(problem, cheapest(problem).name());
  }

  /** Solves with the solver of this name. */
  public static Eigenpairs solve(EigenProblem problem, String solver) {
    return SpectrumCache.standard().solve(problem, Plugins.installed().eigensolvers().get(solver));
  }

  /** The solver that expects the least work. Calling it directly passes the cache by. */
  public static Eigensolver cheapest(EigenProblem problem) {
    return Plugins.installed().eigensolvers().all().stream()
        .min(Comparator.comparingDouble(solver -> solver.cost(problem)))
        .orElseThrow(
            () ->
                new BeltramiException(
                    "No eigensolver is installed. Add beltrami-eigensolvers to the class path."));
  }
}
