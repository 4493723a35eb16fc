package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SparseSolver;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** The factor of a positive definite matrix, in the matrix's own numbering. */
final class PositiveFactor implements SparseSolver.Factorization, SparseCholesky.Root {
  private static final double[] USED = {};

  private final Factor factor;
  private final int[] order;
  private final Supplier<FrontLayout> layout;

  /** The layout is that of the places at which the inverse may be wanted. */
  PositiveFactor(Factor factor, Supplier<FrontLayout> layout) {
    this.factor = factor;
    this.layout = layout;
    order = factor.supernodes.order;
  }

  @Override
  public double logDeterminant() {
    return factor.logDeterminant();
  }

  @Override
  public DMatrixRMaj solve(DMatrixRMaj right) {
    return inBlocks(right, factor::solve);
  }

  @Override
  public DMatrixRMaj whiten(DMatrixRMaj right) {
    return inBlocks(right, factor::forward);
  }

  @Override
  public DMatrixRMaj draw(DMatrixRMaj normals) {
    return inBlocks(normals, factor::backward);
  }

  @Override
  public DMatrixRMaj multiplyByRoot(DMatrixRMaj right) {
    return inBlocks(right, factor::multiplyByRoot);
  }

  private DMatrixRMaj inBlocks(DMatrixRMaj right, Consumer<DMatrixRMaj> overwrite) {
    if (right.numRows != order.length) {
      throw new BeltramiException(
          "A matrix of order "
              + order.length
              + " cannot act on one of "
              + right.numRows
              + " rows.");
    }
    DMatrixRMaj result = Matrices.zeros(right.numRows, right.numCols);
    int width = right.numCols <= 2 ? 1 : VectorBlocks.WIDTH;
    Work.forRanges(
        right.numCols,
        width,
        (from, to) -> {
          DMatrixRMaj block = Matrices.zeros(order.length, width);
          for (int row = 0; row < order.length; row++) {
            System.arraycopy(
                right.data, order[row] * right.numCols + from, block.data, row * width, to - from);
          }
          overwrite.accept(block);
          for (int row = 0; row < order.length; row++) {
            System.arraycopy(
                block.data, row * width, result.data, order[row] * right.numCols + from, to - from);
          }
        });
    return result;
  }

  /**
   * Takahashi's recurrence, a front at a time from the root down. A front of the inverse is dropped
   * once its children have their parts of it, so no second factor's worth of memory is needed.
   */
  @Override
  public double[] selectedInverse() {
    FrontLayout fronts = layout.get();
    Supernodes supernodes = factor.supernodes;
    int count = fronts.pattern.start(order.length);
    fronts.requireRoom(count, "The selected inverse");
    double[] entries = new double[count];
    double[][] known = new double[supernodes.rows.length][];
    fronts.schedule.downwards(
        "Inverting a sparse matrix",
        (node, pool) -> {
          DMatrixRMaj panel = factor.panel(node);
          double[] rest = supernodes.rest(node) == 0 ? pool.take(0) : known[node];
          double[] inverse = pool.take(panel.getNumElements());
          Dense.algebra().invertFront(panel, rest, inverse);
          fronts.writeEntries(node, inverse, entries);
          for (int child : supernodes.children[node]) {
            known[child] = pool.take(FrontLayout.packed(supernodes.rest(child)));
            fronts.extract(child, inverse, rest, known[child]);
          }
          known[node] = USED;
          pool.give(rest);
          pool.give(inverse);
        });
    fronts.mirror(entries);
    return entries;
  }
}
