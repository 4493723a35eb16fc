package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DistancePowers;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.manifolds.internal.definite.CongruenceInvariant;
import dev.beltrami.manifolds.internal.definite.DefiniteHeat;
import dev.beltrami.manifolds.internal.definite.MatrixCone;
import dev.beltrami.manifolds.internal.definite.MatrixRoot;
import dev.beltrami.manifolds.internal.definite.Plancherel;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The symmetric positive definite n × n matrices, such as covariance matrices and diffusion
 * tensors, with the affine-invariant metric tr(P⁻¹AP⁻¹B). A point is the n² entries of a matrix,
 * row after row. The distance between P and Q is the norm of the logarithms of the eigenvalues of
 * P⁻¹Q. It has no unit, and neither it nor any kernel changes when every matrix P becomes APAᵀ.
 *
 * <p>Kernels are exact for n = 1 and 2. For larger n they are positive definite approximations,
 * whose error {@code Kernel.approximationError()} gives. The spectrum of −Δ begins at n (n² − 1) /
 * 48, and kernels use it without a shift. There are no tangent frames, and so no gradients.
 */
public final class PositiveDefinite implements Manifold, Savable {
  /**
   * Entries (i, j) and (j, i) may differ by this fraction of √(Pᵢᵢ Pⱼⱼ), as in single precision.
   */
  private static final double ASYMMETRY = 1e-6;

  private final int n;
  private final double[] centre;
  private final MatrixCone cone;

  private PositiveDefinite(int n, double[] centre) {
    this.n = n;
    this.centre = centre;
    cone = new MatrixCone(this, n, MatrixRoot.of(centre, n).orElseThrow(), new AtomicBoolean());
  }

  /**
   * The matrices of one size, with the identity as their centre.
   *
   * @param n the number of rows, at least 1. The dimension of the space is n (n + 1) / 2
   * @return the space
   * @throws BeltramiException if n is below 1
   */
  public static PositiveDefinite of(int n) {
    if (n < 1) {
      throw new BeltramiException(
          "A positive definite matrix needs at least 1 row, but n is " + n + ".");
    }
    return new PositiveDefinite(n, CommonOps_DDRM.identity(n).data);
  }

  /**
   * Sets the matrix around which samples are most accurate, random points are drawn and pinned
   * fields are zero. Distances and the other kernels do not depend on it. Set it before you make
   * points, if you want samples at matrices that are far from any multiple of the identity.
   *
   * @param matrix n² entries, row after row, such as the mean of the data. By default the identity
   * @return a copy of this space with that centre
   * @throws BeltramiException if the matrix is not symmetric and positive definite
   */
  public PositiveDefinite centre(double... matrix) {
    return new PositiveDefinite(
        n, checked(Points.of(this, n * n, new double[][] {matrix}).flat(), "The centre"));
  }

  @Override
  public int dimension() {
    return n * (n + 1) / 2;
  }

  @Override
  public double volume() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Checks matrices and makes them points. Entries (i, j) and (j, i) may differ by 1e-6 √(Pᵢᵢ Pⱼⱼ),
   * and are replaced by their mean.
   *
   * @param rows one matrix in each row, as its n² entries, in any unit
   * @return the points
   * @throws BeltramiException with the first row that is not symmetric or not positive definite,
   *     and by how much
   */
  @Override
  public Points points(double[][] rows) {
    double[][] matrices = Points.of(this, n * n, rows).rows();
    Arrays.setAll(matrices, row -> checked(matrices[row], "The matrix in row " + row));
    return Points.of(this, n * n, matrices);
  }

  /** Makes the matrix exactly symmetric, in place. */
  private double[] checked(double[] matrix, String name) {
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        double upper = matrix[i * n + j];
        double lower = matrix[j * n + i];
        double size =
            Math.sqrt(Math.abs(matrix[i * n + i])) * Math.sqrt(Math.abs(matrix[j * n + j]));
        if (Math.abs(upper - lower) > ASYMMETRY * size) {
          throw new BeltramiException(
              "%s is not symmetric: its entries (%d, %d) and (%d, %d) are %s and %s, which differ by %s. Give all %d entries of a symmetric matrix, row after row."
                  .formatted(
                      name,
                      i,
                      j,
                      j,
                      i,
                      Numbers.brief(upper),
                      Numbers.brief(lower),
                      Numbers.brief(Math.abs(upper - lower)),
                      n * n));
        }
        matrix[i * n + j] = upper + (lower - upper) / 2;
        matrix[j * n + i] = matrix[i * n + j];
      }
    }
    if (MatrixRoot.of(matrix, n).isEmpty()) {
      double[] values = Dense.algebra().eigen(new DMatrixRMaj(n, n, true, matrix)).values();
      throw new BeltramiException(
          "%s is not positive definite: its smallest eigenvalue is %s%s, and its largest is %s. Leave it out, or regularise it by adding to its diagonal."
              .formatted(
                  name,
                  Numbers.brief(values[0]),
                  values[0] > 0 ? ", which is zero to within rounding" : "",
                  Numbers.brief(values[n - 1])));
    }
    return matrix;
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return new CongruenceInvariant(
            this, (scaleSquare, shape) -> Math.sqrt(scaleSquare + Matrices.dot(shape, shape)))
        .matrix(Probe.values(x), Probe.values(z));
  }

  /**
   * The ends of normal steps from the centre. Each of a step's orthonormal components has the
   * standard deviation 1 for n ≤ 2, and 2 / n for larger n.
   */
  @Override
  public Points randomPoints(int count, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    double[][] rows = new double[Seeds.requireCount(count, "points")][];
    for (int point = 0; point < count; point++) {
      DMatrixRMaj step = Plancherel.normalSymmetric(n, random);
      CommonOps_DDRM.scale(Math.min(1, 2.0 / n), step);
      SymmetricEigen eigen = Dense.algebra().eigen(step);
      rows[point] =
          cone.centre().congruent(eigen.values(), Matrices.transpose(eigen.vectors()).get2DData());
    }
    return points(rows);
  }

  /** The centre. */
  @Override
  public Points basePoint() {
    return Points.of(this, n * n, centre);
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == DistancePowers.class && n != 2) {
      // From n = 3 on, Kazhdan's property (T) makes every invariant variogram of shapes bounded.
      DistancePowers powers = () -> n == 1 ? 2 : 0;
      return Optional.of(type.cast(powers));
    }
    return type == HeatKernel.class
        ? Optional.of(type.cast(new DefiniteHeat(cone)))
        : Manifold.super.capability(type);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PositiveDefinite space && Arrays.equals(centre, space.centre);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(centre);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("positive-definite").with("n", n).with("centre", centre);
  }

  @Override
  public String toString() {
    return "PositiveDefinite(" + n + (equals(of(n)) ? ")" : ", centred)");
  }
}
