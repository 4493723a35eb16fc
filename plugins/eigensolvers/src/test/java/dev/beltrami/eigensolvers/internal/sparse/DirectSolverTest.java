package dev.beltrami.eigensolvers.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Seeds;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** The sparse solver against dense algebra, on a random weighted graph with several components. */
class DirectSolverTest {
  private static final int SIZE = 150;

  private final SymmetricSparse stiffness = randomLaplacian();
  private final SymmetricSparse mass = diagonalMass();
  private final SparseSolver.Shifts shifts = SparseSolver.installed().analyse(stiffness, mass);
  private final SparseSolver.Factorization factor = shifts.factor(-0.3);
  private final DMatrixRMaj dense =
      CommonOps_DDRM.add(stiffness.toDense(), 0.3, mass.toDense(), null);

  private static SymmetricSparse randomLaplacian() {
    RandomGenerator random = Seeds.generator(1);
    SymmetricSparse.Builder builder = SymmetricSparse.builder(SIZE);
    for (int edge = 0; edge < 3 * SIZE; edge++) {
      int one = edge % SIZE;
      int other = (one + 3 * random.nextInt(1, SIZE / 3)) % SIZE;
      double weight = random.nextDouble(0.1, 2);
      builder.add(one, one, weight);
      builder.add(other, other, weight);
      builder.add(one, other, -weight);
    }
    return builder.build();
  }

  private static SymmetricSparse diagonalMass() {
    SymmetricSparse.Builder builder = SymmetricSparse.builder(SIZE);
    IntStream.range(0, SIZE).forEach(row -> builder.add(row, row, 1 + row % 4));
    return builder.build();
  }

  @Test
  void solvesAnyNumberOfColumns() {
    for (int columns : new int[] {0, 1, 8, 19}) {
      DMatrixRMaj right = Seeds.normal(SIZE, columns, Seeds.generator(2));
      assertArrayEquals(
          right.data, Dense.algebra().multiply(dense, factor.solve(right)).data, 1e-12);
    }
  }

  @Test
  void theRootSquaresToTheMatrix() {
    DMatrixRMaj root = factor.multiplyByRoot(CommonOps_DDRM.identity(SIZE));
    assertArrayEquals(dense.data, Dense.algebra().multiply(root, false, root, true).data, 1e-12);
  }

  @Test
  void theSelectedInverseIsPartOfTheInverse() {
    DMatrixRMaj inverse = dense.copy();
    CommonOps_DDRM.invert(inverse);
    double[] selected = factor.selectedInverse();
    for (int row = 0; row < SIZE; row++) {
      for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
        assertEquals(inverse.get(row, stiffness.column(entry)), selected[entry], 1e-13);
      }
    }
  }

  @Test
  void countsEigenvaluesAndRefusesWhatIsNotDefinite() {
    assertThat(shifts.countBelow(1e-6)).isEqualTo(3);
    assertThatThrownBy(() -> shifts.factor(1e-6)).hasMessageContaining("not positive definite");
    assertThatThrownBy(() -> factor.solve(new DMatrixRMaj(3, 1))).hasMessageContaining("3 rows");
  }
}
