package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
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
    if (count < 1 || count > size) {
      throw new BeltramiException(
          "Asked for "
              + count
              + " eigenpairs, but a problem of "
              + size
              + " unknowns has from 1 to "
              + size
              + ".");
    }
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
}
