package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Plugins;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A direct solver for the sparse symmetric matrices K − σM. All its parts are thread-safe. */
public interface SparseSolver {
  /** The name under which it is listed. */
  String name();

  /** Does the work that every σ shares. K is positive semi-definite, and M positive definite. */
  Shifts analyse(SymmetricSparse stiffness, SymmetricSparse mass);

  /**
   * What {@link SparseCholesky#analyse} gives, or by default nothing, if this solver has no such
   * factorisation.
   */
  default Optional<SparseCholesky> cholesky(SymmetricSparse pattern) {
    return Optional.empty();
  }

  /** The matrices K − σM of one K and M. */
  interface Shifts {
    /** The number of eigenvalues of K v = λ M v below the shift. */
    int countBelow(double shift);

    /** Factors A = K − σM, for a shift below every eigenvalue. */
    Factorization factor(double shift);
  }

  /** A positive definite matrix A, factored. No method changes its argument. */
  interface Factorization {
    /** A⁻¹B. */
    DMatrixRMaj solve(DMatrixRMaj right);

    /** RB, for one R with RRᵀ = A. It turns standard normal columns into ones of covariance A. */
    DMatrixRMaj multiplyByRoot(DMatrixRMaj right);

    /** The entries of A⁻¹ at the places that K stores, in K's order. */
    double[] selectedInverse();
  }

  /** The first that a plugin contributes. */
  static SparseSolver installed() {
    return Plugins.installed().sparseSolvers().all().stream()
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "No sparse solver is installed. Add beltrami-eigensolvers to the class path."));
  }
}
