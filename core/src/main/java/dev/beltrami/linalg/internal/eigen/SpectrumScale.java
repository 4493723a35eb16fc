package dev.beltrami.linalg.internal.eigen;

import dev.beltrami.linalg.EigenProblem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Judges from its eigenpairs how finely a problem must be resolved. */
public final class SpectrumScale {
  /**
   * Below this fraction of the typical gap, a tolerance in that gap says little of an eigenvalue.
   */
  private static final double FAR_BELOW = 1e-3;

  /** Doubles give λ to 1e-8 of itself if Σ Kᵢᵢ vᵢ² is at most this multiple of it. */
  private static final double MOST_CANCELLATION = 1e8;

  private SpectrumScale() {}

  /** What stands in for λ near zero when two eigenvalues are compared. */
  public static double spacing(EigenProblem problem, double[] values) {
    double typical = problem.spacing();
    double lowest = lowestPositive(problem, values);
    return lowest < FAR_BELOW * typical ? lowest : typical;
  }

  /** What stands in for λ near zero in a residual. */
  static double residualSpacing(EigenProblem problem, double[] values) {
    return Math.min(problem.spacing(), lowestPositive(problem, values) / FAR_BELOW);
  }

  /**
   * Infinite unless K is in extended precision: otherwise a small eigenvalue may be a rounded 0.
   */
  private static double lowestPositive(EigenProblem problem, double[] values) {
    double resolution = problem.resolution();
    return Arrays.stream(values)
        .skip(problem.stiffness().isExtended() ? problem.nullity() : values.length)
        .filter(value -> value > resolution)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Whether double precision, with tolerances in the typical gap, resolves all these pairs. */
  public static boolean isOrdinary(EigenProblem problem, double[] values, DMatrixRMaj vectors) {
    if (!problem.stiffness().isExtended()) {
      return true;
    }
    int nullity = problem.nullity();
    double typical = problem.spacing();
    if (nullity < values.length && values[nullity] < FAR_BELOW * typical) {
      return false;
    }
    double[] stiffness = problem.stiffness().diagonal();
    double[] mass = problem.mass().diagonal();
    // The mass matrix of linear elements is at least half its diagonal, which bounds every sum.
    double most =
        2
            * IntStream.range(0, mass.length)
                .mapToDouble(row -> stiffness[row] / mass[row])
                .max()
                .orElseThrow();
    double[] limits =
        IntStream.range(0, values.length)
            .mapToDouble(pair -> MOST_CANCELLATION * (pair < nullity ? typical : values[pair]))
            .toArray();
    int doubtful =
        IntStream.range(0, limits.length).filter(pair -> limits[pair] < most).max().orElse(-1) + 1;
    double[] sums = new double[doubtful];
    for (int row = 0; row < mass.length; row++) {
      for (int pair = 0; pair < doubtful; pair++) {
        double entry = vectors.unsafe_get(row, pair);
        sums[pair] += stiffness[row] * entry * entry;
      }
    }
    return IntStream.range(0, doubtful).allMatch(pair -> sums[pair] <= limits[pair]);
  }
}
