package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.ejml.data.DMatrixRMaj;

/**
 * The multifrontal Cholesky factorisation (Duff and Reid, 1983). Each supernode sums its entries
 * and its children's updates, has the dense back end eliminate its columns, and leaves an update to
 * its parent. Children are added in a fixed order, whichever thread finished first.
 */
final class SupernodalCholesky implements SparseCholesky {
  /** The zeros worth storing to save one row of one update. */
  private static final int SLACK = 4;

  private static final double[] USED = {};

  private final Supernodes supernodes;
  private final FrontLayout layout;

  SupernodalCholesky(SymmetricSparse pattern) {
    supernodes = new Supernodes(Pencil.graph(pattern), SLACK);
    layout = new FrontLayout(pattern, supernodes);
  }

  @Override
  public long entries() {
    return supernodes.entries();
  }

  @Override
  public double operations() {
    return layout.schedule.operations;
  }

  @Override
  public Optional<Root> factor(SymmetricSparse matrix) {
    if (!matrix.hasPatternOf(layout.pattern)) {
      throw new BeltramiException(
          "This "
              + matrix
              + " does not have the same sparsity pattern as the "
              + layout.pattern
              + " that was analysed.");
    }
    layout.requireRoom((double) entries(), "The factor");
    double[][] panels = new double[supernodes.rows.length][];
    double[][] updates = new double[panels.length][];
    AtomicBoolean failed = new AtomicBoolean();
    layout.schedule.upwards(
        "Factoring a sparse matrix",
        (node, pool) -> {
          if (!failed.get() && !eliminate(node, matrix, panels, updates, pool)) {
            failed.set(true);
          }
        });
    return failed.get() ? Optional.empty() : Optional.of(new PanelFactor(layout, panels));
  }

  private boolean eliminate(
      int node, SymmetricSparse matrix, double[][] panels, double[][] updates, ArrayPool pool) {
    DMatrixRMaj panel = new DMatrixRMaj(supernodes.rows[node].length, supernodes.width(node));
    layout.readEntries(node, matrix, panel.data);
    for (int child : supernodes.children[node]) {
      layout.addToPanel(child, updates[child], panel.data);
    }
    double[] update = pool.take(FrontLayout.packed(supernodes.rest(node)));
    if (!Dense.algebra().eliminateFront(panel, update)) {
      return false;
    }
    for (int child : supernodes.children[node]) {
      layout.addToRest(child, updates[child], update);
      pool.give(updates[child]);
      updates[child] = USED;
    }
    panels[node] = panel.data;
    updates[node] = update;
    return true;
  }
}
