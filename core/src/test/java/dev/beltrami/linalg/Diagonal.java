package dev.beltrami.linalg;

import org.ejml.data.DMatrixRMaj;

/**
 * The problem K = diag(0, 1, 2, …), M = I, and a solver that knows its answer and counts its calls.
 */
final class Diagonal implements Eigensolver {
  static final int SIZE = 300;

  int calls;

  static EigenProblem problem(double lastEntry) {
    SymmetricSparse.Builder stiffness = SymmetricSparse.builder(SIZE);
    SymmetricSparse.Builder mass = SymmetricSparse.builder(SIZE);
    for (int row = 0; row < SIZE; row++) {
      stiffness.add(row, row, row == SIZE - 1 ? lastEntry : row);
      mass.add(row, row, 1);
    }
    return EigenProblem.of(stiffness.build(), mass.build(), 3);
  }

  static DMatrixRMaj unitVectors(int... rows) {
    DMatrixRMaj vectors = new DMatrixRMaj(SIZE, rows.length);
    for (int column = 0; column < rows.length; column++) {
      vectors.set(rows[column], column, -1);
    }
    return vectors;
  }

  @Override
  public String name() {
    return "diagonal";
  }

  @Override
  public Eigenpairs solve(EigenProblem problem) {
    calls++;
    return Eigenpairs.certify(
        problem,
        name(),
        new double[] {0, 1, 2},
        unitVectors(0, 1, 2),
        new Eigenpairs.Count(2.5, 3));
  }
}
