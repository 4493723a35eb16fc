package dev.beltrami.eigensolvers.internal.dense;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds the whole spectrum with dense algebra. It decomposes L⁻¹ M L⁻ᵀ, where LLᵀ = K + sM, whose
 * eigenvalues are 1 / (λ + s): rounding is then relative to the low end, however thin the
 * triangles.
 */
public final class DenseSolver implements Eigensolver {
  @Override
  public String name() {
    return "dense";
  }

  @Override
  public double cost(EigenProblem problem) {
    return Math.pow(problem.size(), 3);
  }

  @Override
  public Eigenpairs solve(EigenProblem problem) {
    try (Progress unused = Progress.start("All " + problem.size() + " eigenpairs")) {
      return decompose(problem);
    }
  }

  private Eigenpairs decompose(EigenProblem problem) {
    DenseAlgebra algebra = Dense.algebra();
    int size = problem.size();
    double spacing = problem.spacing();
    double shift = spacing * problem.count();
    DMatrixRMaj mass = problem.mass().toDense();
    DMatrixRMaj shifted = problem.stiffness().toDense();
    CommonOps_DDRM.addEquals(shifted, shift, mass);
    DMatrixRMaj lower = algebra.cholesky(shifted).orElseThrow(DenseSolver::indefinite);
    Work.checkInterrupt();
    DMatrixRMaj reduced =
        algebra.solve(lower, false, Matrices.transpose(algebra.solve(lower, false, mass)));
    Work.checkInterrupt();
    SymmetricEigen eigen = algebra.eigen(Matrices.symmetrize(reduced));
    Work.checkInterrupt();
    if (eigen.values()[0] < -1e-10 * eigen.values()[size - 1]) {
      throw indefinite();
    }

    double[] values = new double[size];
    Arrays.setAll(values, pair -> 1 / Math.max(0, eigen.values()[size - 1 - pair]) - shift);
    int kept = problem.count();
    while (kept < size && Eigenpairs.areRepeated(values[kept - 1], values[kept], spacing)) {
      kept++;
    }
    DMatrixRMaj vectors = new DMatrixRMaj(size, kept);
    for (int row = 0; row < size; row++) {
      for (int pair = 0; pair < kept; pair++) {
        vectors.set(
            row, pair, eigen.vectors().get(row, size - 1 - pair) * Math.sqrt(values[pair] + shift));
      }
    }
    double bound = kept < size ? (values[kept - 1] + values[kept]) / 2 : Double.POSITIVE_INFINITY;
    return Eigenpairs.certify(
        problem,
        name(),
        Arrays.copyOf(values, kept),
        algebra.solve(lower, true, vectors),
        new Eigenpairs.Count(bound, kept));
  }

  private static BeltramiException indefinite() {
    return new BeltramiException(
        "The stiffness matrix must be positive semi-definite and the mass matrix positive definite,"
            + " but one of them is not.");
  }
}
