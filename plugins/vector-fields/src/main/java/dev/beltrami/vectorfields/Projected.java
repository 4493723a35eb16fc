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
 * The projected kernel of tangent vector fields (Hutchinson et al., 2021): one independent scalar
 * field for each ambient coordinate, projected onto the tangent space. It is k(x, z) Pₓ P_zᵀ / d,
 * so the trace of its diagonal block is the scalar kernel's k(x, x).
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

  /** The projection of a scalar kernel on any {@link Embedded} manifold. */
  public static Projected of(Kernel scalar) {
    if (scalar.isForVectors()) {
      throw new BeltramiException(
          "Only a scalar kernel can be projected, and " + scalar + " is not one.");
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
   * Mixes the scalar fields before they are projected, which makes the kernel k(x, z) Pₓ A Aᵀ P_zᵀ
   * / d. The matrix A has a row for each ambient coordinate, and is neither normalised nor learned.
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

  /** The kernel of each scalar field. */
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

  /** Parts need {@link Eigenfields}, and asking for one says why if the manifold has none. */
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

  /** Each of so many scalar features, in each ambient direction. */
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
