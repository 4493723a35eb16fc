package dev.beltrami.example;

import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Knyazev's locally optimal block preconditioned conjugate gradient method. Each step takes the
 * best vectors in the span of the current ones, their preconditioned residuals and the last step.
 * The installed {@link SparseSolver} gives the preconditioner (K + sM)⁻¹, and the count that checks
 * that no eigenvalue was missed.
 *
 * <p>It states no cost, so it runs only when asked for: {@code mesh.eigensolver("lobpcg")}.
 */
public final class Lobpcg implements Eigensolver {
  private static final int MOST_STEPS = 200;

  @Override
  public String name() {
    return "lobpcg";
  }

  @Override
  public Eigenpairs solve(EigenProblem problem) {
    SparseSolver.Shifts shifts =
        SparseSolver.installed().analyse(problem.stiffness(), problem.mass());
    double spacing = problem.spacing();
    SparseSolver.Factorization preconditioner = shifts.factor(-spacing);
    int size = problem.size();
    RandomGenerator random = Seeds.generator(0);
    DMatrixRMaj vectors = new DMatrixRMaj(size, 0);
    DMatrixRMaj search = vectors;
    int kept = problem.count();
    for (int step = 1; ; step++) {
      Work.checkInterrupt();
      // Spare vectors speed up the last wanted ones, and show where a repeated eigenvalue ends.
      int width = Math.min(size, kept + kept / 4 + 6);
      DMatrixRMaj fresh = Seeds.normal(size, Math.max(0, width - vectors.numCols), random);
      DMatrixRMaj added =
          orthonormal(Matrices.beside(List.of(search, fresh)), vectors, problem.mass());
      DMatrixRMaj basis = Matrices.beside(List.of(vectors, added));

      SymmetricEigen ritz =
          Dense.algebra().eigen(Matrices.symmetrize(inner(basis, problem.stiffness(), basis)));
      double[] values = Arrays.copyOf(ritz.values(), Math.min(width, basis.numCols));
      DMatrixRMaj best = columns(ritz.vectors(), values.length);
      DMatrixRMaj moves =
          Dense.algebra().multiply(added, Matrices.rowsOf(best, vectors.numCols, best.numRows));
      vectors = Dense.algebra().multiply(basis, best);
      DMatrixRMaj residuals = problem.stiffness().multiply(vectors);
      CommonOps_DDRM.subtractEquals(
          residuals, Matrices.scaleColumns(problem.mass().multiply(vectors), values));

      kept = problem.count();
      while (kept < values.length
          && Eigenpairs.areRepeated(values[kept - 1], values[kept], spacing)) {
        kept++;
      }
      if (step == MOST_STEPS || converged(problem, residuals, values, Math.min(size, kept + 1))) {
        double bound =
            kept < values.length ? (values[kept - 1] + values[kept]) / 2 : Double.POSITIVE_INFINITY;
        Eigenpairs.Count count =
            new Eigenpairs.Count(bound, kept < values.length ? shifts.countBelow(bound) : size);
        // This throws unless the pairs are accurate and complete.
        return Eigenpairs.certify(
            problem, name(), Arrays.copyOf(values, kept), columns(vectors, kept), count);
      }
      search = Matrices.beside(List.of(preconditioner.solve(residuals), moves));
    }
  }

  private static boolean converged(
      EigenProblem problem, DMatrixRMaj residuals, double[] values, int pairs) {
    double[] masses = problem.mass().diagonal();
    double spacing = problem.spacing();
    return pairs <= values.length
        && IntStream.range(0, pairs)
            .allMatch(
                pair -> {
                  double squares =
                      IntStream.range(0, masses.length)
                          .mapToDouble(row -> Math.pow(residuals.get(row, pair), 2) / masses[row])
                          .sum();
                  return Math.sqrt(squares) <= 0.1 * problem.tolerance() * (values[pair] + spacing);
                });
  }

  /** An M-orthonormal basis of what the block adds to the known vectors. Twice is enough. */
  private static DMatrixRMaj orthonormal(
      DMatrixRMaj block, DMatrixRMaj known, SymmetricSparse mass) {
    double[] squares =
        CommonOps_DDRM.sumCols(CommonOps_DDRM.elementMult(block, mass.multiply(block), null), null)
            .data;
    DMatrixRMaj basis =
        Matrices.scaleColumns(
            block,
            Arrays.stream(squares).map(square -> square > 0 ? 1 / Math.sqrt(square) : 0).toArray());
    for (int pass = 0; pass < 2; pass++) {
      CommonOps_DDRM.subtractEquals(
          basis, Dense.algebra().multiply(known, inner(known, mass, basis)));
      SymmetricEigen gram = Dense.algebra().eigen(Matrices.symmetrize(inner(basis, mass, basis)));
      // Directions that only rounding tells from the others are dropped. They come first.
      double[] scales =
          Arrays.stream(gram.values())
              .filter(value -> value > 1e-12)
              .map(value -> 1 / Math.sqrt(value))
              .toArray();
      DMatrixRMaj directions =
          Matrices.transpose(
              Matrices.rowsOf(
                  Matrices.transpose(gram.vectors()),
                  basis.numCols - scales.length,
                  basis.numCols));
      basis = Dense.algebra().multiply(basis, Matrices.scaleColumns(directions, scales));
    }
    return basis;
  }

  private static DMatrixRMaj inner(DMatrixRMaj left, SymmetricSparse matrix, DMatrixRMaj right) {
    return Dense.algebra().multiply(left, true, matrix.multiply(right), false);
  }

  private static DMatrixRMaj columns(DMatrixRMaj matrix, int count) {
    return CommonOps_DDRM.extract(matrix, 0, matrix.numRows, 0, count);
  }
}
