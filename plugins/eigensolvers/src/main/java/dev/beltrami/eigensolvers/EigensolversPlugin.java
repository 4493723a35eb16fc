package dev.beltrami.eigensolvers;

import dev.beltrami.eigensolvers.internal.dense.DenseSolver;
import dev.beltrami.eigensolvers.internal.slicing.SlicingSolver;
import dev.beltrami.eigensolvers.internal.sparse.DirectSolver;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.plugin.Plugin;
import java.util.List;

/** Contributes the eigensolvers {@code dense} and {@code slicing}, and a sparse solver. */
public final class EigensolversPlugin implements Plugin {
  @Override
  public String name() {
    return "eigensolvers";
  }

  @Override
  public List<Eigensolver> eigensolvers() {
    return List.of(new DenseSolver(), new SlicingSolver());
  }

  @Override
  public List<SparseSolver> sparseSolvers() {
    return List.of(new DirectSolver());
  }
}
