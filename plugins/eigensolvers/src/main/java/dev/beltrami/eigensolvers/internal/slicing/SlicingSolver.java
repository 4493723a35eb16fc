package dev.beltrami.eigensolvers.internal.slicing;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.eigensolvers.internal.dense.DenseSolver;
import dev.beltrami.eigensolvers.internal.sparse.Grading;
import dev.beltrami.eigensolvers.internal.sparse.Pencil;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Spectrum slicing. The spectrum is cut into intervals whose numbers of eigenvalues are known from
 * the inertia of K − σM, and each is solved by shift-invert block Lanczos on a core of its own. The
 * cost grows linearly with the number of pairs, where one Lanczos run's grows with its square.
 */
public final class SlicingSolver implements Eigensolver {
  private static final int ATTEMPTS = 3;

  @Override
  public String name() {
    return "slicing";
  }

  /** The constants put the crossing with the dense solver near 500 unknowns. */
  @Override
  public double cost(EigenProblem problem) {
    return 1500.0 * problem.size() * (problem.count() + 150);
  }

  @Override
  public Eigenpairs solve(EigenProblem problem) {
    Matrices.requireRoom(problem.size(), problem.count());
    Pencil pencil = new Pencil(problem);
    Grading grading;
    try (Progress unused = Progress.start("Slicing the spectrum")) {
      grading = Grading.of(problem, pencil);
    }
    for (int attempt = 0; ; attempt++) {
      try {
        return solve(problem, pencil, grading, attempt);
      } catch (BeltramiException failure) {
        // Factoring without pivoting is unstable at a few unlucky shifts. Certification catches
        // that, and the next attempt moves every shift and refines every solve.
        if (attempt + 1 == ATTEMPTS) {
          throw failure;
        }
      }
    }
  }

  private Eigenpairs solve(EigenProblem problem, Pencil pencil, Grading grading, int attempt) {
    List<Slice> slices;
    try (Progress unused = Progress.start("Slicing the spectrum")) {
      slices = new SpectrumPartition(pencil, problem, grading, attempt).slices();
    }
    int most = slices.stream().mapToInt(Slice::count).max().orElseThrow();
    if (Lanczos.capacity(most) + most > problem.size()) {
      // A Krylov basis would fill the whole space, which is what the dense solver starts from.
      return new DenseSolver().solve(problem);
    }
    Slice last = slices.get(slices.size() - 1);
    int total = last.first() + last.count();
    double[] values = new double[total];
    DMatrixRMaj vectors = Matrices.zeros(problem.size(), total);
    try (Progress progress = Progress.start("Eigenpairs", total);
        StorePool stores = new StorePool(problem.size(), Lanczos.capacity(most))) {
      Dense.algebra()
          .withoutThreads(
              () ->
                  Work.forEach(
                      slices.size(),
                      index ->
                          new SliceSolver(
                                  problem, pencil, grading, slices.get(index), attempt, progress)
                              .solveInto(values, vectors, stores)));
    }
    return Eigenpairs.certify(
        problem, name(), values, vectors, new Eigenpairs.Count(last.upper(), total));
  }
}
