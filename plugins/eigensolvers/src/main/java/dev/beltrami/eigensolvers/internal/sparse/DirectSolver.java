package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** The eigensolver's own multifrontal LDLᵀ, as a sparse solver. */
public final class DirectSolver implements SparseSolver {
  @Override
  public String name() {
    return "multifrontal";
  }

  @Override
  public Shifts analyse(SymmetricSparse stiffness, SymmetricSparse mass) {
    Pencil pencil = new Pencil(EigenProblem.of(stiffness, mass, 1));
    return new Shifts() {
      @Override
      public int countBelow(double shift) {
        return pencil.countBelow(shift);
      }

      @Override
      public Factorization factor(double shift) {
        Factor factor = pencil.factor(shift);
        if (!factor.isPositive()) {
          throw new BeltramiException(
              "K − σM is not positive definite at σ = " + Numbers.brief(shift) + ".");
        }
        return new Reordered(stiffness, pencil.order, factor);
      }
    };
  }

  /** A factor in the problem's own numbering. */
  private static final class Reordered implements Factorization {
    private final SymmetricSparse stiffness;
    private final int[] order;
    private final Factor factor;

    Reordered(SymmetricSparse stiffness, int[] order, Factor factor) {
      this.stiffness = stiffness;
      this.order = order;
      this.factor = factor;
    }

    @Override
    public DMatrixRMaj solve(DMatrixRMaj right) {
      return inBlocks(right, factor::solve);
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
      Work.forRanges(
          right.numCols,
          VectorBlocks.WIDTH,
          (from, to) -> {
            DMatrixRMaj block = Matrices.zeros(order.length, VectorBlocks.WIDTH);
            for (int row = 0; row < order.length; row++) {
              System.arraycopy(
                  right.data,
                  order[row] * right.numCols + from,
                  block.data,
                  row * VectorBlocks.WIDTH,
                  to - from);
            }
            overwrite.accept(block);
            for (int row = 0; row < order.length; row++) {
              System.arraycopy(
                  block.data,
                  row * VectorBlocks.WIDTH,
                  result.data,
                  order[row] * right.numCols + from,
                  to - from);
            }
          });
      return result;
    }

    @Override
    public double[] selectedInverse() {
      int[] place = new int[order.length];
      for (int row = 0; row < order.length; row++) {
        place[order[row]] = row;
      }
      Factor.Inverse inverse = factor.new Inverse();
      double[] entries = new double[stiffness.start(order.length)];
      for (int row = 0; row < order.length; row++) {
        for (int entry = stiffness.start(row); entry < stiffness.start(row + 1); entry++) {
          entries[entry] = inverse.get(place[row], place[stiffness.column(entry)]);
        }
      }
      return entries;
    }
  }
}
