package dev.beltrami.eigensolvers.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.SymmetricSparse;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseSolverTest {
  /** A path of 40 vertices with one edge of this weight, and 10 pairs wanted. */
  private static EigenProblem path(double weight) {
    SymmetricSparse.Builder stiffness = SymmetricSparse.builder(40);
    SymmetricSparse.Builder mass = SymmetricSparse.builder(40);
    for (int vertex = 0; vertex < 40; vertex++) {
      stiffness.addEdge(vertex, Math.max(0, vertex - 1), vertex == 7 ? weight : 1);
      mass.add(vertex, vertex, 1);
    }
    return EigenProblem.of(stiffness.build(), mass.build(), 10);
  }

  /** Loses the pair of the fifth lowest λ. All the others are right, so no residual shows it. */
  private static SymmetricEigen forgetful(DMatrixRMaj matrix) {
    SymmetricEigen eigen = Dense.algebra().eigen(matrix);
    for (int pair = matrix.numRows - 5; pair > 0; pair--) {
      eigen.values()[pair] = eigen.values()[pair - 1];
      for (int row = 0; row < matrix.numRows; row++) {
        eigen.vectors().set(row, pair, eigen.vectors().get(row, pair - 1));
      }
    }
    return eigen;
  }

  /** The heavy edge takes the solver to extended precision. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e14})
  void aMissingEigenvalueIsCaughtByInertia(double weight) {
    assertThat(new DenseSolver().solve(path(weight)).count().below()).isEqualTo(10);
    assertThatThrownBy(() -> new DenseSolver(DenseSolverTest::forgetful).solve(path(weight)))
        .hasMessageContainingAll("dense failed", "found 10 pairs", "11 lie below");
  }
}
