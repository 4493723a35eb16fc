package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.Work;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.SparseCholesky;
import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

/** A Cholesky factor L, as the dense panels of its supernodes. */
final class PanelFactor implements SparseCholesky.Root {
  /** How many supernodes are passed between two looks for an interrupt. */
  private static final int NODES_AT_ONCE = 64;

  /** The mean number of entries in a panel from which calls of the dense back end are repaid. */
  private static final int LARGE_PANEL = 400;

  private static final int WIDEST_BLOCK = 64;
  private static final double[] USED = {};

  private final FrontLayout layout;
  private final Supernodes supernodes;

  /** The columns of each supernode, row after row. */
  private final double[][] panels;

  PanelFactor(FrontLayout layout, double[][] panels) {
    supernodes = layout.supernodes;
    this.panels = panels;
    this.layout = layout;
  }

  /** The width of the blocks in which so many vectors are solved fastest. */
  private int blockWidth(int vectors) {
    if (vectors <= 2) {
      return 1;
    }
    if (vectors <= 2 * VectorBlocks.WIDTH
        || supernodes.entries() < (long) LARGE_PANEL * panels.length) {
      return VectorBlocks.WIDTH;
    }
    // An even number of equal blocks keeps two cores busy to the end.
    int blocks = 2 * ((vectors - 1) / (2 * WIDEST_BLOCK) + 1);
    return (vectors - 1) / blocks + 1;
  }

  /** It shares the factor's numbers. */
  private DMatrixRMaj panel(int node) {
    return DMatrixRMaj.wrap(supernodes.rows[node].length, supernodes.width(node), panels[node]);
  }

  /** The stream's sum is compensated, which differences of large determinants need. */
  @Override
  public double logDeterminant() {
    double[] diagonal = new double[supernodes.order.length];
    for (int node = 0; node < panels.length; node++) {
      for (int column = 0, width = supernodes.width(node); column < width; column++) {
        diagonal[supernodes.firstColumn[node] + column] = panels[node][column * width + column];
      }
    }
    return 2 * Arrays.stream(diagonal).map(Math::log).sum();
  }

  @Override
  public DMatrixRMaj solve(DMatrixRMaj right) {
    return inBlocks(
        right,
        block -> {
          forward(block);
          backward(block);
        });
  }

  @Override
  public DMatrixRMaj whiten(DMatrixRMaj right) {
    return inBlocks(right, this::forward);
  }

  @Override
  public DMatrixRMaj draw(DMatrixRMaj normals) {
    return inBlocks(normals, this::backward);
  }

  private DMatrixRMaj inBlocks(DMatrixRMaj right, Consumer<DMatrixRMaj> overwrite) {
    return VectorBlocks.map(right, supernodes.order, blockWidth(right.numCols), overwrite);
  }

  /** Applies L⁻¹. */
  private void forward(DMatrixRMaj block) {
    for (int node = 0; node < panels.length; node++) {
      checkInterrupt(node);
      if (isZero(block, node)) {
        continue;
      }
      if (block.numCols == 1) {
        Substitution.forward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      } else if (block.numCols == VectorBlocks.WIDTH) {
        BlockSubstitution.forward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      } else {
        WideSubstitution.forward(panel(node), supernodes.rows[node], block);
      }
    }
  }

  /** A sparse right side reaches only the supernodes between its entries and the root. */
  private boolean isZero(DMatrixRMaj block, int node) {
    int end = supernodes.firstColumn[node + 1] * block.numCols;
    for (int at = supernodes.firstColumn[node] * block.numCols; at < end; at++) {
      if (block.data[at] != 0) {
        return false;
      }
    }
    return true;
  }

  /** Applies L⁻ᵀ. */
  private void backward(DMatrixRMaj block) {
    for (int node = panels.length - 1; node >= 0; node--) {
      checkInterrupt(node);
      if (block.numCols == 1) {
        Substitution.backward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      } else if (block.numCols == VectorBlocks.WIDTH) {
        BlockSubstitution.backward(
            panels[node], supernodes.rows[node], supernodes.width(node), block.data);
      } else {
        WideSubstitution.backward(panel(node), supernodes.rows[node], block);
      }
    }
  }

  private static void checkInterrupt(int node) {
    if (node % NODES_AT_ONCE == 0) {
      Work.checkInterrupt();
    }
  }

  /**
   * Takahashi's recurrence, a front at a time from the root down. A front of the inverse is dropped
   * once its children have their parts of it, so no second factor's worth of memory is needed.
   */
  @Override
  public double[] selectedInverse() {
    int count = layout.pattern.start(supernodes.order.length);
    layout.requireRoom(count, "The selected inverse");
    double[] entries = new double[count];
    double[][] known = new double[supernodes.rows.length][];
    layout.schedule.downwards(
        "Inverting a sparse matrix",
        (node, pool) -> {
          DMatrixRMaj panel = panel(node);
          double[] rest = supernodes.rest(node) == 0 ? pool.take(0) : known[node];
          double[] inverse = pool.take(panel.getNumElements());
          Dense.algebra().invertFront(panel, rest, inverse);
          layout.writeEntries(node, inverse, entries);
          for (int child : supernodes.children[node]) {
            known[child] = pool.take(FrontLayout.packed(supernodes.rest(child)));
            layout.extract(child, inverse, rest, known[child]);
          }
          known[node] = USED;
          pool.give(rest);
          pool.give(inverse);
        });
    layout.mirror(entries);
    return entries;
  }
}
