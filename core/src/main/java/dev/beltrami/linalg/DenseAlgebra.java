package dev.beltrami.linalg;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The dense operations whose speed matters. Implementations are thread-safe, accept empty matrices,
 * and never change an argument. {@link Dense#algebra} is the one in use.
 */
public interface DenseAlgebra {
  /** As in {@code BELTRAMI_DENSE}. */
  String name();

  /** The product of two matrices, either of them transposed first. */
  DMatrixRMaj multiply(
      DMatrixRMaj left, boolean transposeLeft, DMatrixRMaj right, boolean transposeRight);

  /** The product of two matrices as they stand. */
  default DMatrixRMaj multiply(DMatrixRMaj left, DMatrixRMaj right) {
    return multiply(left, false, right, false);
  }

  /** AᵀA. */
  default DMatrixRMaj gram(DMatrixRMaj matrix) {
    return multiply(matrix, true, matrix, false);
  }

  /** The lower triangular L with LLᵀ = A, or nothing if A is not positive definite. */
  Optional<DMatrixRMaj> cholesky(DMatrixRMaj symmetric);

  /** L⁻¹B, or L⁻ᵀB, for a lower triangular L. */
  DMatrixRMaj solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj right);

  /** (LLᵀ)⁻¹ for a lower triangular L. */
  default DMatrixRMaj inverse(DMatrixRMaj lower) {
    return gram(solve(lower, false, CommonOps_DDRM.identity(lower.numRows)));
  }

  /** All eigenvalues and eigenvectors of a symmetric matrix. */
  SymmetricEigen eigen(DMatrixRMaj symmetric);

  /** Room for {@code capacity} vectors of the given length. */
  VectorStore vectorStore(int length, int capacity);

  /** Runs work that keeps the cores busy by itself, with the back end's own threads held back. */
  default void withoutThreads(Runnable work) {
    work.run();
  }
}
