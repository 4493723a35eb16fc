package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The problem K v = λ M v, of which the lowest eigenpairs are wanted.
 *
 * @param stiffness K, positive semi-definite
 * @param mass M, positive definite
 * @param count how many eigenpairs
 * @param tolerance the largest acceptable {@linkplain Eigenpairs#residuals residual}
 */
public record EigenProblem(
    SymmetricSparse stiffness, SymmetricSparse mass, int count, double tolerance) {
  /**
   * Fails unless the sizes agree, the count and tolerance are possible, and M's diagonal is
   * positive.
   */
  public EigenProblem {
    int size = stiffness.size();
    if (mass.size() != size) {
      throw new BeltramiException(
          "The stiffness matrix has order " + size + " and the mass matrix " + mass.size() + ".");
    }
    requireCount(count, size);
    if (!(tolerance > 0 && tolerance < 1)) {
      throw new BeltramiException(
          "The tolerance must lie between 0 and 1, but is " + tolerance + ".");
    }
    for (int row = 0; row < size; row++) {
      if (!(mass.get(row, row) > 0)) {
        throw new BeltramiException(
            "The mass matrix is not positive definite: diagonal entry "
                + row
                + " is "
                + mass.get(row, row)
                + ".");
      }
    }
  }

  static void requireCount(int count, int size) {
    if (count < 1 || count > size) {
      throw new BeltramiException(
          "Asked for "
              + count
              + " eigenpairs, but a problem of "
              + size
              + " unknowns allows from 1 to "
              + size
              + ".");
    }
  }

  /** The problem at the default tolerance, 1e-8. */
  public static EigenProblem of(SymmetricSparse stiffness, SymmetricSparse mass, int count) {
    return new EigenProblem(stiffness, mass, count, 1e-8);
  }

  /** The number of unknowns. */
  public int size() {
    return stiffness.size();
  }

  /**
   * A typical gap between eigenvalues: the median of Kᵢᵢ / Mᵢᵢ over the number of unknowns. It
   * stands in for λ wherever a relative measure would divide by zero.
   */
  public double spacing() {
    double[] ratios =
        IntStream.range(0, size())
            .mapToDouble(row -> stiffness.get(row, row) / mass.get(row, row))
            .filter(ratio -> ratio > 0)
            .sorted()
            .toArray();
    return ratios.length == 0 ? 1 : ratios[ratios.length / 2] / size();
  }

  /**
   * How many eigenvalues are known to be exactly zero. If K is {@linkplain
   * SymmetricSparse#isExtended a sum of edges}, there is one for each connected component that has
   * lost no row to {@link SymmetricSparse#select}. Of another K none is known.
   */
  public int nullity() {
    return stiffness.nullity();
  }

  /**
   * The size below which an eigenvalue cannot be told from zero: 1e-24 of trace(K) / trace(M) if K
   * is in {@linkplain SymmetricSparse#isExtended extended precision}, and else 1e-9 of the {@link
   * #spacing}.
   */
  public double resolution() {
    return stiffness.isExtended()
        ? 1e-24 * Arrays.stream(stiffness.diagonal()).sum() / Arrays.stream(mass.diagonal()).sum()
        : 1e-9 * spacing();
  }
}
