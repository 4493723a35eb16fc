package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The matrices K − σM of a problem, reordered and analysed once for every σ. They are factored in
 * extended precision at the shifts where doubles would lose the eigenvalues nearby.
 */
public final class Pencil {
  /** Doubles give an eigenvalue to 1e-8 if it is at least this fraction of Σ Kᵢᵢ vᵢ². */
  private static final double LEAST_FRACTION = 1e-8;

  /** The problem's own number for each reordered unknown. */
  public final int[] order;

  public final SymmetricSparse stiffness;
  public final SymmetricSparse mass;
  private final int nullity;
  private final double resolution;
  private final double leastInDoubles;

  /** What the lowest positive eigenvalue must exceed for doubles to resolve the constant. */
  private final double leastBesideZero;

  final Supernodes supernodes;
  final Factor.Pattern pattern;
  private @Nullable Boolean cancels;

  public Pencil(EigenProblem problem) {
    int[][] graph = graph(problem.stiffness(), problem.mass());
    supernodes = new Supernodes(graph, 0);
    order = supernodes.order;
    pattern = new Factor.Pattern(supernodes);
    nullity = problem.nullity();
    resolution = problem.resolution();
    leastInDoubles = leastInDoubles(problem);
    leastBesideZero =
        nullity == 0
            ? 0
            : LEAST_FRACTION
                * Arrays.stream(problem.stiffness().diagonal()).sum()
                / Arrays.stream(problem.mass().diagonal()).sum();
    SymmetricSparse[] both = {problem.stiffness(), problem.mass()};
    Work.forEach(both.length, index -> both[index] = both[index].select(order));
    stiffness = both[0];
    mass = both[1];
  }

  /** A size above which double precision resolves every eigenvalue, whatever its vector. */
  public static double leastInDoubles(EigenProblem problem) {
    // The mass matrix of linear elements is at least half its diagonal.
    return 2
        * LEAST_FRACTION
        * IntStream.range(0, problem.size())
            .mapToDouble(row -> problem.stiffness().get(row, row) / problem.mass().get(row, row))
            .max()
            .orElseThrow();
  }

  /**
   * Whether no positive eigenvalue lies below the shift, and double precision resolves them all.
   */
  synchronized boolean isOrdinaryAbove(double shift) {
    boolean ordinary;
    try {
      ordinary =
          Multifrontal.negativePivots(this, shift + leastBesideZero, false, LEAST_FRACTION)
              <= nullity;
    } catch (BeltramiException zeroPivot) {
      ordinary = false;
    }
    if (ordinary) {
      cancels = false;
    }
    return ordinary;
  }

  /** Whether the eigenvalues near a shift need extended precision. */
  public boolean isExtendedAt(double shift) {
    return stiffness.isExtended() && Math.abs(shift) < leastInDoubles && cancels();
  }

  private synchronized boolean cancels() {
    if (cancels == null) {
      cancels = !isOrdinaryAbove(resolution);
    }
    return cancels;
  }

  /** The number of eigenvalues below the shift, by Sylvester's law of inertia. */
  public int countBelow(double shift) {
    return Multifrontal.negativePivots(this, shift, isExtendedAt(shift), 0);
  }

  /**
   * The same count, at a shift that lies in a gap of this width. Without pivoting, rounding can
   * carry an eigenvalue across a narrow one.
   */
  public int countBelowInGap(double shift, double gap) {
    return Multifrontal.negativePivots(this, shift, gap < 1e-5 * shift || isExtendedAt(shift), 0);
  }

  public Factor factor(double shift) {
    return Multifrontal.factor(this, shift, isExtendedAt(shift));
  }

  /** Subtracts (K − σM) × block from the target. */
  public void subtractProduct(double shift, DMatrixRMaj block, DMatrixRMaj target) {
    DMatrixRMaj product = block.createLike();
    if (isExtendedAt(shift)) {
      product.setTo(stiffness.multiplyExtended(block));
    } else {
      VectorBlocks.multiply(stiffness, block, product);
    }
    CommonOps_DDRM.subtractEquals(target, product);
    VectorBlocks.multiply(mass, block, product);
    CommonOps_DDRM.addEquals(target, shift, product);
  }

  /** For each unknown, the others that any of the matrices couples it to. */
  static int[][] graph(SymmetricSparse... matrices) {
    int size = matrices[0].size();
    int[][] neighbours = new int[size][];
    int[] seenFrom = new int[size];
    int[] found = new int[size];
    Arrays.fill(seenFrom, -1);
    for (int row = 0; row < neighbours.length; row++) {
      int count = 0;
      seenFrom[row] = row;
      for (SymmetricSparse matrix : matrices) {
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
