package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Plugins;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * The Cholesky factorisation of sparse positive definite matrices that share one pattern. The
 * pattern is reordered and analysed once, and any number of matrices can then be factored. All
 * parts are thread-safe, and no result depends on the number of threads.
 *
 * <pre>{@code
 * SparseCholesky cholesky = SparseCholesky.analyse(precision);
 * SparseCholesky.Root root = cholesky.factor(precision.withValues(values)).orElseThrow();
 * DMatrixRMaj mean = root.solve(right);
 * }</pre>
 */
public interface SparseCholesky {
  /**
   * Analyses the places that a matrix stores, with the first installed solver that can. Its values
   * are not read, and stored zeros count as entries.
   *
   * @throws BeltramiException if no such solver is installed
   */
  static SparseCholesky analyse(SymmetricSparse pattern) {
    for (SparseSolver solver : Plugins.installed().sparseSolvers().all()) {
      Optional<SparseCholesky> analysis = solver.cholesky(pattern);
      if (analysis.isPresent()) {
        return analysis.get();
      }
    }
    throw new BeltramiException(
        "No sparse Cholesky factorisation is installed. Add beltrami-eigensolvers to the class"
            + " path.");
  }

  /** How many numbers a factor stores, at 8 bytes each. */
  long entries();

  /** The additions and multiplications of one factorisation: n³ / 3 for a full matrix. */
  double operations();

  /**
   * Factors a matrix in double precision.
   *
   * @param matrix one that stores the same places as the pattern, as {@link
   *     SymmetricSparse#withValues} gives
   * @return nothing if the matrix is not positive definite, to rounding
   * @throws BeltramiException if it stores other places, or the factor cannot fit in memory
   */
  Optional<Root> factor(SymmetricSparse matrix);

  /**
   * A square root R of a matrix A = RRᵀ, which is triangular in the order of elimination. Arguments
   * and results are in A's own order, with a column for each vector. No method changes its
   * argument.
   */
  interface Root {
    /** The natural logarithm of the determinant of A. */
    double logDeterminant();

    /** A⁻¹B. */
    DMatrixRMaj solve(DMatrixRMaj right);

    /** R⁻¹B. The squared length of the image of a column b is bᵀA⁻¹b. */
    DMatrixRMaj whiten(DMatrixRMaj right);

    /** R⁻ᵀZ. It turns standard normal columns into ones of covariance A⁻¹. */
    DMatrixRMaj draw(DMatrixRMaj normals);

    /**
     * The entries of A⁻¹ at the places that A stores, in A's order. It takes two to three times as
     * long as the factorisation.
     */
    double[] selectedInverse();
  }
}
