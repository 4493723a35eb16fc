package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.plugin.Plugins;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Solves eigenproblems with the installed solvers, one connected component at a time and through
 * the cache on disk.
 */
public final class Eigensolvers {
  private Eigensolvers() {}

  /** Solves with the solver that expects the least work. */
  public static Eigenpairs solve(EigenProblem problem) {
    return new LazyEigenpairs(problem, null).atLeast(problem.count());
  }

  /** Solves with the solver of this name. */
  public static Eigenpairs solve(EigenProblem problem, String solver) {
    return new LazyEigenpairs(problem, solver).atLeast(problem.count());
  }

  /** The solver that expects the least work. Calling it directly passes the cache by. */
  public static Eigensolver cheapest(EigenProblem problem) {
    return Plugins.installed().eigensolvers().all().stream()
        .map(solver -> Map.entry(solver, cost(solver, problem)))
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElseThrow(
            () ->
                new BeltramiException(
                    "No eigensolver is installed. Add beltrami-eigensolvers to the class path."));
  }

  /** The solver of this name, or the cheapest if there is no name. */
  static Eigensolver choose(EigenProblem problem, @Nullable String name) {
    return name == null ? cheapest(problem) : Plugins.installed().eigensolvers().get(name);
  }

  /** One plugin's fault must not stop every mesh. */
  private static double cost(Eigensolver solver, EigenProblem problem) {
    try {
      return solver.cost(problem);
    } catch (RuntimeException | LinkageError failure) {
      Notices.post(
          "The eigensolver "
              + solver.name()
              + " is not used, because its cost estimate threw "
              + failure
              + ".");
      return Double.POSITIVE_INFINITY;
    }
  }
}
