package dev.beltrami.vectorfields;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.vectorfields.internal.projection.Helmholtz;
import dev.beltrami.vectorfields.internal.projection.TangentProjection;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * The projected kernel of tangent vector fields (Hutchinson et al., 2021). It takes an independent
 * scalar field for each coordinate of the Euclidean space that the manifold lies in, and projects
 * their vector onto the tangent space. The kernel is k(x, z) Pₓ P_zᵀ / d, where Pₓ is the
 * projection at x and d is the dimension, so k(x, x) is the mean squared length of the field.
 *
 * <p>It has the scalar kernel's parameters. Immutable and thread-safe.
 */
public final class Projected implements Kernel, Savable {
  private final Kernel scalar;
  private final DMatrixRMaj mixing;
  private final TangentProjection projection;
  private final Helmholtz helmholtz;
  private final Covariance covariance;

  private Projected(Kernel scalar, DMatrixRMaj mixing) {
    this.scalar = scalar;
    this.mixing = mixing;
    projection = new TangentProjection(scalar.manifold(), mixing);
    helmholtz =
        new Helmholtz(
            scalar.manifold(),
            () -> {
              Features some = projection.features(scalar.randomFeatures(1024, 0));
              return some.combine(Seeds.normal(some.size(), 8, Seeds.generator(0)));
            });
    covariance = helmholtz.covariance(projection.covariance(scalar));
  }

  /**
   * Returns the projection of a scalar kernel.
   *
   * @param scalar the kernel k of each scalar field
   * @throws BeltramiException if the kernel is not scalar, or its manifold is not {@link Embedded}
   */
  public static Projected of(Kernel scalar) {
    if (scalar.isForVectors()) {
      throw new BeltramiException(
          "Only a scalar kernel can be projected, but "
              + scalar
              + " is already a kernel of vector fields.");
    }
    Manifold manifold = scalar.manifold();
    int ambient =
        manifold
            .require(Embedded.class, "A projected kernel")
            .frames(manifold.points(new double[0][]))
            .numCols;
    return new Projected(scalar, CommonOps_DDRM.identity(ambient));
  }

  /**
   * Returns this kernel with the scalar fields mixed before they are projected, which makes it k(x,
   * z) Pₓ A Aᵀ P_zᵀ / d.
   *
   * @param matrix A, with a row for each ambient coordinate and a column for each scalar field. It
   *     is the identity by default, and is neither normalised nor learned
   * @throws BeltramiException if it has the wrong shape, or an entry that is not finite
   */
  public Projected mixing(double[][] matrix) {
    if (matrix.length != mixing.numRows
        || !Arrays.stream(matrix)
            .allMatch(
                row ->
                    row.length > 0
                        && row.length == matrix[0].length
                        && Arrays.stream(row).allMatch(Double::isFinite))) {
      throw new BeltramiException(
          "A mixing matrix on "
              + manifold()
              + " needs "
              + mixing.numRows
              + " rows of finite numbers, all of one length, not "
              + Arrays.deepToString(matrix)
              + ".");
    }
    return new Projected(scalar, new DMatrixRMaj(matrix));
  }

  /** Returns the kernel of each scalar field. */
  public Kernel scalar() {
    return scalar;
  }

  @Override
  public Manifold manifold() {
    return scalar.manifold();
  }

  @Override
  public List<Parameter> parameters() {
    return scalar.parameters();
  }

  @Override
  public Projected with(String parameter, double value) {
    return new Projected(scalar.with(parameter, value), mixing);
  }

  /**
   * Divergence and vorticity need a differentiable scalar kernel. The three parts need {@link
   * Eigenfields}, and asking for one on a manifold without them gives an error with the reason.
   */
  @Override
  public boolean supports(Probe.Operator operator) {
    return switch (operator) {
      case DIVERGENCE -> scalar.supports(Probe.Operator.GRADIENT);
      case VORTICITY -> scalar.supports(Probe.Operator.GRADIENT) && manifold().dimension() == 2;
      default -> operator == Probe.Operator.VECTOR || operator.isPart();
    };
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    requireSupport(first);
    requireSupport(second);
    return covariance.matrix(first, second);
  }

  @Override
  public double[] diagonal(Probe probe) {
    requireSupport(probe);
    return covariance.diagonal(probe);
  }

  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    requireSupport(anchors);
    return covariance.combine(anchors, coefficients);
  }

  @Override
  public Covariance slope(String parameter) {
    return helmholtz.covariance(projection.covariance(scalar.slope(parameter)));
  }

  @Override
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    return scalar.distances(parameter, x, z);
  }

  /** Returns {@code count} features of the scalar kernel in each ambient direction. */
  @Override
  public Features randomFeatures(int count, long seed) {
    return project(scalar.randomFeatures(count, seed));
  }

  @Override
  public Features features(int count) {
    return project(scalar.features(count < 1 ? count : Math.max(1, count / projection.size())));
  }

  private Features project(Features scalars) {
    return helmholtz.features(projection.features(scalars));
  }

  @Override
  public Optional<Expansion> expansion() {
    return scalar
        .expansion()
        .map(
            own ->
                new Expansion() {
                  @Override
                  public Features basis() {
                    return project(own.basis());
                  }

                  @Override
                  public double[] variances() {
                    return repeated(own.variances());
                  }

                  @Override
                  public double[] logSlopes(String parameter) {
                    return repeated(own.logSlopes(parameter));
                  }
                });
  }

  private double[] repeated(double[] numbers) {
    return IntStream.range(0, projection.size() * numbers.length)
        .mapToDouble(index -> numbers[index % numbers.length])
        .toArray();
  }

  @Override
  public double droppedVariance() {
    return scalar.droppedVariance();
  }

  @Override
  public double smoothBelow() {
    return scalar.smoothBelow();
  }

  private boolean isMixed() {
    return mixing.numRows != mixing.numCols || !MatrixFeatures_DDRM.isIdentity(mixing, 0);
  }

  @Override
  public String formula() {
    return "k(x, z) = \\frac{1}{d}\\, k_{\\mathrm{scalar}}(x, z)\\, P_x "
        + (isMixed() ? "A A^\\top " : "")
        + "P_z^\\top";
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("projected").withPart("scalar", scalar).with("mixing", mixing);
  }

  @Override
  public String toString() {
    return "Projected("
        + scalar
        + (isMixed() ? ", mixed from " + mixing.numCols + " fields" : "")
        + ")";
  }
}
