package dev.beltrami.linalg;

import dev.beltrami.Work;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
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

  /**
   * The product of a part of A with B: these rows, and as many of the first columns as B has rows.
   */
  default DMatrixRMaj multiplyRows(DMatrixRMaj left, int[] rows, DMatrixRMaj right) {
    Objects.checkFromToIndex(0, right.numRows, left.numCols);
    DMatrixRMaj part = Matrices.zeros(rows.length, right.numRows);
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(
          left.data,
          Objects.checkIndex(rows[row], left.numRows) * left.numCols,
          part.data,
          row * part.numCols,
          part.numCols);
    }
    return multiply(part, right);
  }

  /** AᵀA. */
  default DMatrixRMaj gram(DMatrixRMaj matrix) {
    return multiply(matrix, true, matrix, false);
  }

  /**
   * AᵀA for an A that is too tall to hold. Its blocks of rows are asked for in order, once each.
   */
  default DMatrixRMaj gram(int columns, int blocks, IntFunction<DMatrixRMaj> rows) {
    DMatrixRMaj sum = Matrices.zeros(columns, columns);
    for (int index = 0; index < blocks; index++) {
      Work.checkInterrupt();
      CommonOps_DDRM.addEquals(sum, gram(rows.apply(index)));
    }
    return sum;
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
