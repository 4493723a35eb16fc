package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.linalg.EigenProblem;

/**
 * How far the spectrum reaches below the problem's typical gap. Slivers at most vertices, or weak
 * links between the parts of a graph, put eigenvalues many orders of magnitude below it.
 *
 * @param spacing what stands in for λ near zero in a tolerance
 * @param isSteep whether that is the size of the lowest positive eigenvalue, because the typical
 *     gap is far too large
 */
public record Grading(double spacing, boolean isSteep) {
  /**
   * A little above the 1e-3 at which certification stops trusting the typical gap, and irrational,
   * so that no shift meets a diagonal entry.
   */
  public static final double FAR_BELOW = Math.sqrt(2) * 1e-3;

  /** Finds the lowest positive eigenvalue to within a factor of 8, by inertia. */
  public static Grading of(EigenProblem problem, Pencil pencil) {
    double typical = problem.spacing();
    double low = Math.sqrt(3) * problem.resolution();
    double high = FAR_BELOW * typical;
    if (!problem.stiffness().isExtended() || pencil.isOrdinaryAbove(high)) {
      return new Grading(typical, false);
    }
    if (high > low && pencil.countBelow(high) <= problem.nullity()) {
      return new Grading(typical, false);
    }
    while (high > 8 * low) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      if (pencil.countBelow(middle) > problem.nullity()) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return new Grading(low, true);
  }
}
