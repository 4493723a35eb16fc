package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The matrices K − σM of a problem, reordered and analysed once for every σ. */
public final class Pencil {
  /** The problem's own number for each reordered unknown. */
  public final int[] order;

  public final SymmetricSparse stiffness;
  public final SymmetricSparse mass;
  public final double spacing;
  private final Supernodes supernodes;
  private final Factor.Pattern pattern;

  public Pencil(EigenProblem problem) {
    int[][] graph = graph(problem.stiffness(), problem.mass());
    supernodes = new Supernodes(graph, MinimumDegree.order(graph));
    order = supernodes.order;
    pattern = new Factor.Pattern(supernodes);
    spacing = problem.spacing();
    List<SymmetricSparse> both =
        Stream.of(problem.stiffness(), problem.mass())
            .parallel()
            .map(matrix -> matrix.select(order))
            .toList();
    stiffness = both.get(0);
    mass = both.get(1);
  }

  /** The number of eigenvalues below the shift, by Sylvester's law of inertia. */
  public int countBelow(double shift) {
    return Multifrontal.negativePivots(this, supernodes, shift);
  }

  public Factor factor(double shift) {
    return Multifrontal.factor(this, supernodes, pattern, shift);
  }

  /** Subtracts (K − σM) × block from the target. */
  public void subtractProduct(double shift, DMatrixRMaj block, DMatrixRMaj target) {
    DMatrixRMaj product = block.createLike();
    Blocks.multiply(stiffness, block, product);
    CommonOps_DDRM.subtractEquals(target, product);
    Blocks.multiply(mass, block, product);
    CommonOps_DDRM.addEquals(target, shift, product);
  }

  /** For each unknown, the others that either matrix couples it to. */
  private static int[][] graph(SymmetricSparse one, SymmetricSparse other) {
    int[][] neighbours = new int[one.size()][];
    int[] seenFrom = new int[one.size()];
    int[] found = new int[one.size()];
    Arrays.fill(seenFrom, -1);
    for (int row = 0; row < neighbours.length; row++) {
      int count = 0;
      seenFrom[row] = row;
      for (SymmetricSparse matrix : List.of(one, other)) {
        for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
          int column = matrix.column(entry);
          if (seenFrom[column] != row) {
            seenFrom[column] = row;
            found[count++] = column;
          }
        }
      }
      neighbours[row] = Arrays.copyOf(found, count);
    }
    return neighbours;
  }
}
