package dev.beltrami.linalg;

import dev.beltrami.Work;
import dev.beltrami.linalg.internal.front.Fronts;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The dense operations whose speed matters. Implementations are thread-safe, accept empty matrices,
 * and change no argument unless they say so. {@link Dense#algebra} is the one in use.
 */
public interface DenseAlgebra {
  /** As in {@code BELTRAMI_DENSE}. */
  String name();

  /** The library that does the work, as a notice names it. By default it is the {@link #name}. */
  default String description() {
    return name();
  }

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

  /**
   * One step of a sparse Cholesky factorisation: eliminates the first columns of a symmetric
   * frontal matrix. A packed triangle holds the entry (i, j), for j ≤ i, at i (i + 1) / 2 + j.
   *
   * @param panel those columns, A₁₁ above A₂₁, which are overwritten with L₁₁ above L₂₁. The places
   *     above the diagonal are not used
   * @param update receives −L₂₁L₂₁ᵀ as a packed triangle
   * @return false if A₁₁ is not positive definite, and then both hold nothing of use
   */
  default boolean eliminateFront(DMatrixRMaj panel, double[] update) {
    return Fronts.eliminate(panel, update);
  }

  /**
   * The reverse step, of a selected inversion: extends the inverse Z to the columns that {@link
   * #eliminateFront} eliminated.
   *
   * @param panel L₁₁ above L₂₁
   * @param known Z₂₂ as a packed triangle
   * @param inverse receives Z₁₁ above Z₂₁, laid out as the panel is. The places above the diagonal
   *     hold nothing of use
   */
  default void invertFront(DMatrixRMaj panel, double[] known, double[] inverse) {
    Fronts.invert(panel, known, inverse);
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
