package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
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

  @Override
  public Optional<SparseCholesky> cholesky(SymmetricSparse pattern) {
    int[][] graph = Pencil.graph(pattern, pattern);
    Supernodes supernodes = new Supernodes(graph, MinimumDegree.order(graph));
    Factor.Pattern places = new Factor.Pattern(supernodes);
    SymmetricSparse zero = SymmetricSparse.builder(pattern.size()).build();
    return Optional.of(
        new SparseCholesky() {
          @Override
          public long entries() {
            return places.rows.length + (long) pattern.size();
          }

          @Override
          public double operations() {
            return IntStream.range(0, pattern.size())
                .mapToDouble(
                    column -> Math.pow(places.starts[column + 1] - places.starts[column] + 1, 2))
                .sum();
          }

          @Override
          public Optional<Root> factor(SymmetricSparse matrix) {
            if (!matrix.hasPatternOf(pattern)) {
              throw new BeltramiException(
                  "This matrix does not store the places that were analysed.");
            }
            try {
              Factor factor =
                  Multifrontal.factor(
                      matrix.select(supernodes.order), zero, supernodes, places, 0, false);
              return factor.isPositive()
                  ? Optional.of(new Reordered(pattern, supernodes.order, factor))
                  : Optional.empty();
            } catch (BeltramiException zeroPivot) {
              return Optional.empty();
            }
          }
        });
  }

  /** A factor in the problem's own numbering. */
  private static final class Reordered implements Factorization, SparseCholesky.Root {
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

    @Override
    public double logDeterminant() {
      return factor.logDeterminant();
    }

    @Override
    public DMatrixRMaj whiten(DMatrixRMaj right) {
      return inBlocks(right, factor::whiten);
    }

    @Override
    public DMatrixRMaj draw(DMatrixRMaj normals) {
      return inBlocks(normals, factor::draw);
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
