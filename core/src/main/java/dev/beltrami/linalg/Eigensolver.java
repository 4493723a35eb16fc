package dev.beltrami.linalg;

/** A method for the lowest eigenpairs of a sparse symmetric problem. Thread-safe. */
public interface Eigensolver {
  /** The name by which users choose it. It is part of the cache's key. */
  String name();

  /**
   * A rough count of the operations that the problem takes. The cheapest installed solver is
   * chosen; by default a solver runs only when asked for by name.
   */
  default double cost(EigenProblem problem) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * At least the pairs that the problem asks for, never ending inside a repeated eigenvalue.
   *
   * @see Eigenpairs#certify
   */
  Eigenpairs solve(EigenProblem problem);
}
