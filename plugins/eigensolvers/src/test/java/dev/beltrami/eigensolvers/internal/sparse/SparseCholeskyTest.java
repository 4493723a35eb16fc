package dev.beltrami.eigensolvers.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;

class SparseCholeskyTest {
  @Test
  void agreesWithTheDenseInverse() {
    int size = 60;
    Random random = new Random(1);
    SymmetricSparse.Builder builder = SymmetricSparse.builder(size);
    for (int row = 0; row < size; row++) {
      builder.add(row, row, 0.5);
      builder.addEdge(row, random.nextInt(size), 1);
      builder.addEdge(row, random.nextInt(size), 2);
    }
    SymmetricSparse matrix = builder.build();
    double[] values = new double[matrix.start(size)];
    java.util.Arrays.setAll(values, matrix::value);
    SparseCholesky.Root root =
        SparseCholesky.analyse(matrix).factor(matrix.withValues(values)).orElseThrow();
    DMatrixRMaj identity = CommonOps_DDRM.identity(size);
    DMatrixRMaj inverse = matrix.toDense();
    assertEquals(Math.log(CommonOps_DDRM.det(inverse)), root.logDeterminant(), 1e-11);
    CommonOps_DDRM.invert(inverse);
    assertTrue(MatrixFeatures_DDRM.isIdentical(inverse, root.solve(identity), 1e-13));
    assertTrue(MatrixFeatures_DDRM.isIdentical(inverse, root.draw(root.whiten(identity)), 1e-13));
    assertTrue(
        MatrixFeatures_DDRM.isIdentical(
            inverse, Dense.algebra().gram(root.whiten(identity)), 1e-13));
    assertEquals(inverse.get(3, 3), root.selectedInverse()[matrix.entry(3, 3)], 1e-13);
  }
}
