package dev.beltrami.openblas.internal.algebra;

import static dev.beltrami.openblas.internal.binding.Blas.LEFT;
import static dev.beltrami.openblas.internal.binding.Blas.LOWER;
import static dev.beltrami.openblas.internal.binding.Blas.NON_UNIT;
import static dev.beltrami.openblas.internal.binding.Blas.NO_TRANSPOSE;
import static dev.beltrami.openblas.internal.binding.Blas.TRANSPOSE;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.VectorStore;
import dev.beltrami.openblas.internal.binding.Blas;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;

/** Dense algebra through OpenBLAS. */
public final class OpenBlasAlgebra implements DenseAlgebra {
  /**
   * For so few vectors, substitution takes less time than the copy of the matrix that a native call
   * makes.
   */
  private static final int FEW_COLUMNS = 4;

  /** Below so many operations, a front is done in Java before the native calls would be. */
  private static final int SMALL_FRONT = 6000;

  private final Blas blas;
  private final NativeFronts fronts;
  private int withoutThreads;
  private int threads;

  public OpenBlasAlgebra(Blas blas) {
    this.blas = blas;
    fronts = new NativeFronts(blas);
  }

  @Override
  public String name() {
    return blas.name();
  }

  @Override
  public String description() {
    return blas.description();
  }

  @Override
  public DMatrixRMaj multiply(
      DMatrixRMaj left, boolean transposeLeft, DMatrixRMaj right, boolean transposeRight) {
    DMatrixRMaj product = Matrices.productShape(left, transposeLeft, right, transposeRight);
    if (left.getNumElements() == 0 || right.getNumElements() == 0) {
      return product;
    }
    try (NativeArray first = NativeArray.copyOf(blas, left);
        NativeArray second = NativeArray.copyOf(blas, right);
        NativeArray result = NativeArray.of(blas, product.getNumElements())) {
      blas.dgemm(
          flag(transposeLeft),
          flag(transposeRight),
          product.numRows,
          product.numCols,
          transposeLeft ? left.numRows : left.numCols,
          1,
          first.at(0),
          left.numCols,
          second.at(0),
          right.numCols,
          0,
          result.at(0),
          product.numCols);
      return result.into(product);
    }
  }

  @Override
  public DMatrixRMaj multiplyRows(DMatrixRMaj left, int[] rows, DMatrixRMaj right) {
    int inner = right.numRows;
    Objects.checkFromToIndex(0, inner, left.numCols);
    DMatrixRMaj product = Matrices.zeros(rows.length, right.numCols);
    if (rows.length == 0 || right.getNumElements() == 0) {
      return product;
    }
    try (NativeArray first = NativeArray.of(blas, (long) rows.length * inner);
        NativeArray second = NativeArray.copyOf(blas, right);
        NativeArray result = NativeArray.of(blas, product.getNumElements())) {
      for (int row = 0; row < rows.length; row++) {
        first.put(
            (long) row * inner,
            left.data,
            Objects.checkIndex(rows[row], left.numRows) * left.numCols,
            inner);
      }
      blas.dgemm(
          NO_TRANSPOSE,
          NO_TRANSPOSE,
          product.numRows,
          product.numCols,
          inner,
          1,
          first.at(0),
          inner,
          second.at(0),
          right.numCols,
          0,
          result.at(0),
          product.numCols);
      return result.into(product);
    }
  }

  @Override
  public DMatrixRMaj gram(DMatrixRMaj matrix) {
    return gram(matrix.numCols, 1, unused -> matrix);
  }

  @Override
  public DMatrixRMaj gram(int columns, int blocks, IntFunction<DMatrixRMaj> rows) {
    DMatrixRMaj gram = Matrices.zeros(columns, columns);
    try (NativeArray sum = NativeArray.copyOf(blas, gram)) {
      for (int index = 0; index < blocks; index++) {
        Work.checkInterrupt();
        DMatrixRMaj block = rows.apply(index);
        if (block.numCols != columns) {
          throw new BeltramiException(
              "Block " + index + " has " + block.numCols + " columns, not " + columns + ".");
        }
        if (block.getNumElements() > 0) {
          try (NativeArray copy = NativeArray.copyOf(blas, block)) {
            blas.dsyrk(
                LOWER,
                TRANSPOSE,
                columns,
                block.numRows,
                1,
                copy.at(0),
                columns,
                1,
                sum.at(0),
                columns);
          }
        }
      }
      return Matrices.symmetrize(sum.into(gram));
    }
  }

  @Override
  public Optional<DMatrixRMaj> cholesky(DMatrixRMaj symmetric) {
    int order = Matrices.order(symmetric);
    try (NativeArray factor = lowerHalf(symmetric)) {
      if (order > 0 && blas.dpotrf(order, factor.at(0)) != 0) {
        return Optional.empty();
      }
      DMatrixRMaj lower = Matrices.zeros(order, order);
      for (int row = 0; row < order; row++) {
        factor.get((long) row * order, lower.data, row * order, row + 1);
        if (!Double.isFinite(lower.get(row, row))) {
          return Optional.empty();
        }
      }
      return Optional.of(lower);
    }
  }

  @Override
  public DMatrixRMaj solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj right) {
    int order = Matrices.order(lower);
    DMatrixRMaj solution = Matrices.productShape(lower, transpose, right, false);
    if (right.numCols <= FEW_COLUMNS) {
      for (int column = 0; column < right.numCols; column++) {
        double[] vector = Matrices.columnOf(right, column);
        if (transpose) {
          substituteBack(lower, vector);
        } else {
          TriangularSolver_DDRM.solveL(lower.data, vector, order);
        }
        CommonOps_DDRM.insert(Matrices.column(vector), solution, 0, column);
      }
    } else if (order > 0) {
      try (NativeArray factor = lowerHalf(lower);
          NativeArray result = NativeArray.copyOf(blas, right)) {
        blas.dtrsm(
            LEFT,
            LOWER,
            flag(transpose),
            NON_UNIT,
            order,
            right.numCols,
            1,
            factor.at(0),
            order,
            result.at(0),
            right.numCols);
        result.into(solution);
      }
    }
    return solution;
  }

  /** The other half is left as it was found, for routines that do not read it. */
  private NativeArray lowerHalf(DMatrixRMaj square) {
    NativeArray copy = NativeArray.of(blas, square.getNumElements());
    for (int row = 0; row < square.numRows; row++) {
      copy.put((long) row * square.numCols, square.data, row * square.numCols, row + 1);
    }
    return copy;
  }

  /** Solves with Lᵀ in place, along the rows of L. */
  private static void substituteBack(DMatrixRMaj lower, double[] vector) {
    for (int row = vector.length - 1; row >= 0; row--) {
      double solved = vector[row] / lower.unsafe_get(row, row);
      vector[row] = solved;
      for (int column = 0, start = row * vector.length; column < row; column++) {
        vector[column] -= solved * lower.data[start + column];
      }
    }
  }

  @Override
  public DMatrixRMaj inverse(DMatrixRMaj lower) {
    int order = Matrices.order(lower);
    try (NativeArray inverse = lowerHalf(lower)) {
      if (order > 0 && blas.dpotri(order, inverse.at(0)) != 0) {
        throw new BeltramiException("A triangular matrix of order " + order + " is singular.");
      }
      return Matrices.symmetrize(inverse.into(Matrices.zeros(order, order)));
    }
  }

  @Override
  public boolean eliminateFront(DMatrixRMaj panel, double[] update) {
    return isSmall(panel)
        ? DenseAlgebra.super.eliminateFront(panel, update)
        : fronts.eliminate(panel, update);
  }

  @Override
  public void invertFront(DMatrixRMaj panel, double[] known, double[] inverse) {
    if (isSmall(panel)) {
      DenseAlgebra.super.invertFront(panel, known, inverse);
    } else {
      fronts.invert(panel, known, inverse);
    }
  }

  /** It also checks the shape, as native code would not. */
  private static boolean isSmall(DMatrixRMaj panel) {
    Objects.checkFromToIndex(0, panel.numCols, panel.numRows);
    return (long) panel.getNumElements() * panel.numRows < SMALL_FRONT;
  }

  @Override
  public SymmetricEigen eigen(DMatrixRMaj symmetric) {
    int order = Matrices.order(symmetric);
    DMatrixRMaj vectors = symmetric.copy();
    double[] values = new double[order];
    if (MatrixFeatures_DDRM.hasUncountable(symmetric)
        || (order > 0 && blas.dsyevd(order, vectors.data, values) != 0)) {
      throw new BeltramiException(
          "The eigenvalues of a matrix of order "
              + order
              + " did not converge. Are its entries finite?");
    }
    CommonOps_DDRM.transpose(vectors);
    return new SymmetricEigen(values, vectors);
  }

  @Override
  public VectorStore vectorStore(int length, int capacity) {
    return new NativeVectorStore(blas, length, capacity);
  }

  @Override
  public void withoutThreads(Runnable work) {
    holdThreads();
    try {
      work.run();
    } finally {
      releaseThreads();
    }
  }

  /** The thread count is global, so the first caller lowers it and the last restores it. */
  private synchronized void holdThreads() {
    if (withoutThreads++ == 0) {
      threads = blas.threads();
      blas.setThreads(1);
    }
  }

  private synchronized void releaseThreads() {
    if (--withoutThreads == 0) {
      blas.setThreads(threads);
    }
  }

  private static int flag(boolean transpose) {
    return transpose ? TRANSPOSE : NO_TRANSPOSE;
  }
}
