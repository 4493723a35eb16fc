package dev.beltrami.eigensolvers.internal.slicing;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.Seeds;
import dev.beltrami.eigensolvers.internal.sparse.Factor;
import dev.beltrami.eigensolvers.internal.sparse.Grading;
import dev.beltrami.eigensolvers.internal.sparse.Pencil;
import dev.beltrami.eigensolvers.internal.sparse.VectorBlocks;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.VectorStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds the eigenpairs of one slice. One Lanczos run sees at most eight copies of a repeated
 * eigenvalue, so runs are repeated, each orthogonal to what is known, until the count is reached.
 */
final class SliceSolver {
  /** Leaves room for the norm in which residuals are certified, and for rounding. */
  private static final double MARGIN = 0.2;

  /** A run ends once this many steps in a row have shown nothing that is still to converge. */
  private static final int PATIENCE = 6;

  /** A pair's residual comes out at up to six times that of a trial solve. */
  private static final double SAFETY = 10;

  /**
   * About √ε. An overlap is measured once the operator has made it some hundred times larger than
   * the one that stays in the basis.
   */
  private static final double LARGEST_OVERLAP = 5e-8;

  /** What certification counts as rounding, as a fraction of the terms of Kv. */
  private static final double ROUNDING = 1000 * Math.ulp(1.0);

  private final Pencil pencil;
  private final Slice slice;
  private final double tolerance;
  private final double spacing;
  private final double shift;
  private final Factor factor;
  private final boolean refine;
  private final RandomGenerator random;
  private final Progress progress;
  private int reported;
  private final List<Double> values = new ArrayList<>();
  private final List<DMatrixRMaj> vectors = new ArrayList<>();

  SliceSolver(
      EigenProblem problem,
      Pencil pencil,
      Grading grading,
      Slice slice,
      int attempt,
      Progress progress) {
    this.progress = progress;
    this.pencil = pencil;
    this.slice = slice;
    tolerance = MARGIN * problem.tolerance();
    spacing = grading.spacing();
    shift = slice.lower() + (slice.upper() - slice.lower()) * (0.5 + attempt * 0.037);
    factor = pencil.factor(shift);
    // The rounding of a sliver's rows would hide any error from the trial solve.
    refine =
        attempt > 0
            || pencil.isExtendedAt(shift)
            || !isAccurate(problem.tolerance() * (slice.lower() + spacing));
    random = new SplittableRandom(slice.first());
  }

  /** Writes this slice's part of the result, in the problem's own order of unknowns. */
  void solveInto(double[] allValues, DMatrixRMaj allVectors, StorePool stores) {
    int capacity = Lanczos.capacity(slice.count());
    while (values.size() < slice.count()) {
      int room = pencil.order.length - values.size();
      int size = Math.min(capacity, room);
      if (!stores.lend(values.size() + size, store -> run(store, size))) {
        if (capacity >= Math.min(room, 4 * Lanczos.capacity(slice.count()))) {
          break;
        }
        capacity *= 2;
      }
    }
    if (values.size() != slice.count()) {
      throw new BeltramiException(
          "The eigensolver slicing found "
              + values.size()
              + " of the "
              + slice.count()
              + " eigenpairs between "
              + slice.lower()
              + " and "
              + slice.upper()
              + ". Try the dense solver, or a larger tolerance.");
    }
    DMatrixRMaj found = vectors.size() == 1 ? vectors.get(0) : Matrices.beside(vectors);
    if (pencil.isExtendedAt(shift)) {
      smooth(found);
    }
    int[] ascending =
        IntStream.range(0, values.size())
            .boxed()
            .sorted(Comparator.comparing(values::get))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int pair = 0; pair < ascending.length; pair++) {
      allValues[slice.first() + pair] = values.get(ascending[pair]);
    }
    for (int row = 0; row < found.numRows; row++) {
      int start = pencil.order[row] * allVectors.numCols + slice.first();
      for (int pair = 0; pair < ascending.length; pair++) {
        allVectors.data[start + pair] = found.data[row * found.numCols + ascending[pair]];
      }
    }
  }

  /**
   * A step of inverse iteration on each vector. It removes the traces of the stiffest modes that
   * rounding leaves in a sum of basis vectors, whose energy can outweigh the eigenvalue.
   */
  private void smooth(DMatrixRMaj found) {
    for (int from = 0; from < found.numCols; from += VectorBlocks.WIDTH) {
      int width = Math.min(VectorBlocks.WIDTH, found.numCols - from);
      DMatrixRMaj block = new DMatrixRMaj(found.numRows, VectorBlocks.WIDTH);
      CommonOps_DDRM.extract(found, 0, found.numRows, from, from + width, block, 0, 0);
      block = pencil.mass.multiply(block);
      solve(block);
      for (int row = 0; row < found.numRows; row++) {
        for (int column = 0; column < width; column++) {
          found.set(
              row, from + column, block.get(row, column) * (values.get(from + column) - shift));
        }
      }
    }
  }

  /** One Lanczos run. Returns whether it found anything. */
  private boolean run(VectorStore store, int capacity) {
    int missing = slice.count() - values.size();
    double harmless = refine ? 0 : Math.min(25 * tolerance, LARGEST_OVERLAP);
    Lanczos lanczos =
        new Lanczos(pencil.mass, this::solve, vectors, store, capacity, harmless, random);
    lanczos.start();
    int quietSteps = 0;
    while (true) {
      lanczos.step();
      if (lanczos.size() < 2 * missing && lanczos.hasRoom()) {
        continue;
      }
      SymmetricEigen ritz = lanczos.ritzPairs();
      int[] inside =
          IntStream.range(0, lanczos.size())
              .filter(pair -> slice.contains(eigenvalue(ritz, pair)))
              .toArray();
      DMatrixRMaj remainders = lanczos.remainders(ritz);
      int[] converged =
          Arrays.stream(inside).filter(pair -> hasConverged(ritz, remainders, pair)).toArray();
      report(values.size() + converged.length);
      quietSteps = converged.length > 0 && converged.length == inside.length ? quietSteps + 1 : 0;
      if (converged.length >= missing || quietSteps == PATIENCE || !lanczos.hasRoom()) {
        if (converged.length > 0) {
          Arrays.stream(converged).forEach(pair -> values.add(eigenvalue(ritz, pair)));
          vectors.add(lanczos.vectors(ritz, converged));
        }

        return converged.length > 0;
      }
    }
  }

  private void report(int found) {
    int gain = Math.max(0, Math.min(found, slice.count()) - reported);
    reported += gain;
    progress.advance(gain);
  }

  private double eigenvalue(SymmetricEigen ritz, int pair) {
    return shift + 1 / ritz.values()[pair];
  }

  /**
   * The residual must be small, and so must the square of the correction in {@link
   * Lanczos#vectors}, which is how far it takes the vectors from orthogonal.
   */
  private boolean hasConverged(SymmetricEigen ritz, DMatrixRMaj remainders, int pair) {
    double[] remainder = Matrices.columnOf(remainders, pair);
    double inverse = Math.abs(1 / ritz.values()[pair]);
    double correction = Math.sqrt(Matrices.dot(remainder, remainder)) * inverse;
    return correction * inverse <= tolerance * (Math.abs(eigenvalue(ritz, pair)) + spacing)
        && correction * correction <= tolerance * 1e-4;
  }

  /**
   * Whether a solve leaves a residual well within what the slice's lowest pair may have, or within
   * rounding. Without pivoting it need not, least of all beside eigenvalues near zero.
   */
  private boolean isAccurate(double allowed) {
    DMatrixRMaj residual =
        pencil.mass.multiply(
            Seeds.normal(pencil.order.length, VectorBlocks.WIDTH, Seeds.generator(0)));
    DMatrixRMaj solution = residual.copy();
    factor.solve(solution);
    pencil.subtractProduct(shift, solution, residual);
    double[] mass = pencil.mass.diagonal();
    double[] stiffness = pencil.stiffness.diagonal();
    return SAFETY * norm(residual, row -> 1 / mass[row])
        <= allowed * norm(solution, row -> mass[row])
            + ROUNDING * norm(solution, row -> stiffness[row] * stiffness[row] / mass[row]);
  }

  private static double norm(DMatrixRMaj block, IntToDoubleFunction weight) {
    double sum = 0;
    for (int row = 0; row < block.numRows; row++) {
      double squares = 0;
      for (int column = 0; column < block.numCols; column++) {
        squares += block.unsafe_get(row, column) * block.unsafe_get(row, column);
      }
      sum += weight.applyAsDouble(row) * squares;
    }
    return Math.sqrt(sum);
  }

  private void solve(DMatrixRMaj block) {
    if (!refine) {
      factor.solve(block);
      return;
    }
    DMatrixRMaj residual = block.copy();
    factor.solve(block);
    pencil.subtractProduct(shift, block, residual);
    factor.solve(residual);
    CommonOps_DDRM.addEquals(block, residual);
  }
}
