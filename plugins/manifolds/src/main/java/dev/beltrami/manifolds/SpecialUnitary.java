package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.manifolds.internal.groups.Quaternions;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Optional;

/**
 * The group SU(n) of unitary matrices with determinant 1. A point is the matrix, row after row,
 * with the real and the imaginary part of each entry in turn. The metric is ½ Re tr(A*B), so SU(2)
 * is the unit sphere S³.
 *
 * <p>Kernels on SU(2) are not truncated. For larger n they are sums of characters over a number of
 * levels, and report the variance that this leaves out.
 *
 * <p>The frame at X is X times these matrices: first i √(2 / (k² + k)) diag(1, …, 1, −k, 0, …),
 * with k ones, for k from 1 to n − 1; and then, for each entry above the diagonal, row after row,
 * the two skew-Hermitian matrices that have 1 and i there.
 */
public final class SpecialUnitary extends MatrixGroup {
  private SpecialUnitary(int n) {
    super(n, true, 16);
  }

  /**
   * The group SU(n), whose dimension is n² − 1.
   *
   * @param n the size of the matrices, from 2 to 16
   * @return the group
   * @throws BeltramiException if n is outside that range
   */
  public static SpecialUnitary of(int n) {
    return new SpecialUnitary(n);
  }

  /** The first row of a matrix of SU(2) is its quaternion. */
  @Override
  Optional<RoundSphere> sphere() {
    return group.n() == 2
        ? Optional.of(
            new RoundSphere(
                this, 3, 1, false, Quaternions.chart(8, matrix -> Arrays.copyOf(matrix, 4))))
        : Optional.empty();
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("special-unitary").with("n", group.n());
  }
}
