package dev.beltrami.eigensolvers.internal.dense;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Work;
import dev.beltrami.eigensolvers.internal.sparse.Factor;
import dev.beltrami.eigensolvers.internal.sparse.Grading;
import dev.beltrami.eigensolvers.internal.sparse.Pencil;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds the whole spectrum with dense algebra. It decomposes L⁻¹ M L⁻ᵀ, where LLᵀ = K + sM, whose
 * eigenvalues are 1 / (λ + s). That resolves the eigenvalues within some orders of magnitude of s,
 * so a spectrum that spans more is found in bands, each with a shift of its own.
 */
public final class DenseSolver implements Eigensolver {
  /** A shift s resolves the eigenvalues from s / REACH to 10 s × REACH. */
  private static final double REACH = 1e3;

  private final Function<DMatrixRMaj, SymmetricEigen> decomposition;

  public DenseSolver() {
    this(matrix -> Dense.algebra().eigen(matrix));
  }

  DenseSolver(Function<DMatrixRMaj, SymmetricEigen> decomposition) {
    this.decomposition = decomposition;
  }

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
      return withOneShift(problem).orElseGet(() -> inBands(problem));
    }
  }

  /** Nothing if one shift in double precision does not resolve the wanted pairs. */
  private Optional<Eigenpairs> withOneShift(EigenProblem problem) {
    double spacing = problem.spacing();
    double shift = spacing * problem.count();
    DMatrixRMaj mass = problem.mass().toDense();
    DMatrixRMaj shifted = problem.stiffness().toDense();
    CommonOps_DDRM.addEquals(shifted, shift, mass);
    return Dense.algebra()
        .cholesky(shifted)
        .map(lower -> new Band(lower, mass, shift))
        .filter(band -> band.values[problem.count() - 1] <= 10 * REACH * shift)
        .filter(band -> resolvesLowEnd(problem, band.values))
        .map(
            band -> {
              int kept = wholeCount(problem, band.values, spacing);
              return Eigenpairs.certify(
                  problem,
                  name(),
                  Arrays.copyOf(band.values, kept),
                  band.vectors(0, kept),
                  kept == problem.size()
                      ? all(problem)
                      : count(new Pencil(problem), band.values, kept, spacing));
            });
  }

  private static boolean resolvesLowEnd(EigenProblem problem, double[] values) {
    return !problem.stiffness().isExtended()
        || problem.nullity() == values.length
        || values[problem.nullity()]
            >= Math.max(Grading.FAR_BELOW * problem.spacing(), Pencil.leastInDoubles(problem));
  }

  /** The sparse factor stands in for the dense one, since it has extended precision. */
  private Eigenpairs inBands(EigenProblem problem) {
    Pencil pencil = new Pencil(problem);
    double spacing = Grading.of(problem, pencil).spacing();
    DMatrixRMaj mass = pencil.mass.toDense();
    int size = problem.size();
    double[] values = new double[size];
    List<DMatrixRMaj> vectors = new ArrayList<>();
    double shift = REACH * spacing / 10;
    int kept = 0;
    for (int wanted = problem.count(); kept < wanted; ) {
      Factor factor = pencil.factor(-shift);
      if (!factor.isPositive()) {
        throw indefinite();
      }
      Band band = new Band(factor.denseRoot(), mass, shift);
      System.arraycopy(band.values, kept, values, kept, size - kept);
      wanted = wholeCount(problem, values, spacing);
      int end = Math.min(wanted, band.end(kept));
      vectors.add(band.vectors(kept, end));
      kept = end;
      // Beyond 1e12 s the estimates are rounding alone.
      shift = REACH * Math.min(Math.max(shift, values[Math.min(kept, size - 1)]), 1e12 * shift);
      if (kept < wanted && !Double.isFinite(shift)) {
        throw indefinite();
      }
    }
    DMatrixRMaj reordered = Matrices.beside(vectors);
    DMatrixRMaj found = reordered.createLike();
    for (int row = 0; row < size; row++) {
      System.arraycopy(reordered.data, row * kept, found.data, pencil.order[row] * kept, kept);
    }
    return Eigenpairs.certify(
        problem,
        name(),
        Arrays.copyOf(values, kept),
        found,
        kept == size ? all(problem) : count(pencil, values, kept, spacing));
  }

  /** The count that was asked for, and on to the end of a repeated eigenvalue. */
  private static int wholeCount(EigenProblem problem, double[] values, double spacing) {
    double resolution = problem.resolution();
    int kept = problem.count();
    while (kept < values.length
        && (values[kept] <= resolution
            || Eigenpairs.areRepeated(values[kept - 1], values[kept], spacing))) {
      kept++;
    }
    return kept;
  }

  private static Eigenpairs.Count all(EigenProblem problem) {
    return new Eigenpairs.Count(Double.POSITIVE_INFINITY, problem.size());
  }

  /**
   * Counts by inertia, which owes nothing to the decomposition but the place of the bound. That is
   * off the middle of the gap, where a symmetric problem can have a zero pivot.
   */
  private static Eigenpairs.Count count(Pencil pencil, double[] values, int kept, double spacing) {
    double last = values[kept - 1];
    double bound = last + Math.min(values[kept] - last, Math.abs(last) + spacing) / Math.sqrt(5);
    return new Eigenpairs.Count(bound, pencil.countBelowInGap(bound, values[kept] - last));
  }

  /** The decomposition at one shift. */
  private final class Band {
    /** Every eigenvalue in ascending order, accurate only within reach of the shift. */
    final double[] values;

    private final DenseAlgebra algebra = Dense.algebra();
    private final DMatrixRMaj lower;
    private final double shift;
    private final SymmetricEigen eigen;

    Band(DMatrixRMaj lower, DMatrixRMaj mass, double shift) {
      this.lower = lower;
      this.shift = shift;
      Work.checkInterrupt();
      DMatrixRMaj reduced =
          algebra.solve(lower, false, Matrices.transpose(algebra.solve(lower, false, mass)));
      Work.checkInterrupt();
      eigen = decomposition.apply(Matrices.symmetrize(reduced));
      Work.checkInterrupt();
      double[] inverses = eigen.values();
      int last = inverses.length - 1;
      if (inverses[0] < -1e-10 * inverses[last]) {
        throw indefinite();
      }
      values =
          IntStream.rangeClosed(0, last)
              .mapToDouble(pair -> 1 / Math.max(0, inverses[last - pair]) - shift)
              .toArray();
    }

    /** Where to hand over to the next band: at the widest gap in the last decade within reach. */
    int end(int from) {
      int best = from;
      while (best < values.length && values[best] <= 10 * REACH * shift) {
        best++;
      }
      for (int end = best - 1;
          best < values.length && end > from && values[end] > REACH * shift;
          end--) {
        best = gap(end) > gap(best) ? end : best;
      }
      return best;
    }

    private double gap(int end) {
      return (values[end] + shift) / (values[end - 1] + shift);
    }

    DMatrixRMaj vectors(int from, int to) {
      int size = values.length;
      DMatrixRMaj vectors = new DMatrixRMaj(size, to - from);
      for (int row = 0; row < size; row++) {
        for (int pair = from; pair < to; pair++) {
          vectors.set(
              row,
              pair - from,
              eigen.vectors().get(row, size - 1 - pair) * Math.sqrt(values[pair] + shift));
        }
      }
      return algebra.solve(lower, true, vectors);
    }
  }

  private static BeltramiException indefinite() {
    return new BeltramiException(
        "The stiffness matrix must be positive semi-definite and the mass matrix positive definite,"
            + " but one of them is not.");
  }
}
