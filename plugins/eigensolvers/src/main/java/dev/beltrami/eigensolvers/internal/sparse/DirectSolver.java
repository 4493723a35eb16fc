package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The multifrontal factorisations, as a sparse solver. */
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
              "The shifted stiffness matrix K − σM is not positive definite at σ = "
                  + Numbers.brief(shift)
                  + ". The shift must be below every eigenvalue.");
        }
        return new Reordered(stiffness, pencil.supernodes, factor);
      }
    };
  }

  @Override
  public Optional<SparseCholesky> cholesky(SymmetricSparse pattern) {
    return Optional.of(new SupernodalCholesky(pattern));
  }

  /** A factor in the problem's own numbering. */
  private record Reordered(SymmetricSparse stiffness, Supernodes supernodes, Factor factor)
      implements Factorization {
    @Override
    public DMatrixRMaj solve(DMatrixRMaj right) {
      return VectorBlocks.map(right, supernodes.order, VectorBlocks.WIDTH, factor::solve);
    }

    @Override
    public DMatrixRMaj multiplyByRoot(DMatrixRMaj right) {
      return VectorBlocks.map(right, supernodes.order, VectorBlocks.WIDTH, factor::multiplyByRoot);
    }

    @Override
    public double[] selectedInverse() {
      return factor.inPanels(new FrontLayout(stiffness, supernodes)).selectedInverse();
    }
  }
}
