package dev.beltrami.internal;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.VectorStore;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_MT_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Dense algebra in pure Java. */
final class EjmlAlgebra implements DenseAlgebra {
  @Override
  public String name() {
    return "ejml";
  }

  @Override
  public DMatrixRMaj multiply(
      DMatrixRMaj left, boolean transposeLeft, DMatrixRMaj right, boolean transposeRight) {
    DMatrixRMaj product = Matrices.productShape(left, transposeLeft, right, transposeRight);
    if (left.getNumElements() == 0 || right.getNumElements() == 0) {
      return product;
    }
    DMatrixRMaj first = transposeLeft ? Matrices.transpose(left) : left;
    DMatrixRMaj second = transposeRight ? Matrices.transpose(right) : right;
    boolean large = (long) first.getNumElements() * second.numCols > 1 << 20;
    return large
        ? CommonOps_MT_DDRM.mult(first, second, product)
        : CommonOps_DDRM.mult(first, second, product);
  }

  @Override
  public Optional<DMatrixRMaj> cholesky(DMatrixRMaj symmetric) {
    if (Matrices.order(symmetric) == 0) {
      return Optional.of(symmetric.copy());
    }
    CholeskyDecomposition_F64<DMatrixRMaj> decomposition =
        DecompositionFactory_DDRM.chol(symmetric.numRows, true);
    if (!decomposition.decompose(symmetric.copy())) {
      return Optional.empty();
    }
    return Optional.of(decomposition.getT(null))
        .filter(lower -> !MatrixFeatures_DDRM.hasUncountable(lower));
  }

  @Override
  public DMatrixRMaj solve(DMatrixRMaj lower, boolean transpose, DMatrixRMaj right) {
    int order = Matrices.order(lower);
    DMatrixRMaj solution = Matrices.productShape(lower, transpose, right, false);
    // EJML substitutes one vector at a time, which suits the rows of the transpose.
    DMatrixRMaj factor = transpose ? Matrices.transpose(lower) : lower;
    Work.forEach(
        right.numCols,
        column -> {
          double[] vector = Matrices.columnOf(right, column);
          if (transpose) {
            TriangularSolver_DDRM.solveU(factor.data, vector, order);
          } else {
            TriangularSolver_DDRM.solveL(factor.data, vector, order);
          }
          for (int row = 0; row < order; row++) {
            solution.unsafe_set(row, column, vector[row]);
          }
        });
    return solution;
  }

  @Override
  public SymmetricEigen eigen(DMatrixRMaj symmetric) {
    int order = Matrices.order(symmetric);
    EigenDecomposition_F64<DMatrixRMaj> decomposition =
        DecompositionFactory_DDRM.eig(order, true, true);
    if (MatrixFeatures_DDRM.hasUncountable(symmetric)
        || (order > 0 && !decomposition.decompose(symmetric.copy()))) {
      throw new BeltramiException(
          "The eigenvalues of a matrix of order "
              + order
              + " did not converge. Are its entries finite?");
    }
    int[] ascending =
        IntStream.range(0, order)
            .boxed()
            .sorted(Comparator.comparingDouble(index -> decomposition.getEigenvalue(index).real))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] values = new double[order];
    DMatrixRMaj vectors = new DMatrixRMaj(order, order);
    for (int place = 0; place < order; place++) {
      values[place] = decomposition.getEigenvalue(ascending[place]).real;
      CommonOps_DDRM.insert(decomposition.getEigenVector(ascending[place]), vectors, 0, place);
    }
    return new SymmetricEigen(values, vectors);
  }

  @Override
  public VectorStore vectorStore(int length, int capacity) {
    return new HeapVectorStore(length, capacity);
  }
}
