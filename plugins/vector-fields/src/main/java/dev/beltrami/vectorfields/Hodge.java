package dev.beltrami.vectorfields;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.vectorfields.internal.hodge.HodgeSpectra;
import java.util.OptionalInt;

/**
 * A kernel of tangent vector fields, or of flows on the edges of a graph, with the spectral density
 * Φ of any scalar kernel. It is the sum of Φ(λ) s(x) s(z)ᵀ over the eigenfields s of the Hodge
 * Laplacian, scaled so that the variance is the mean squared length of the field. For the Matérn
 * density, {@link HodgeMatern} is more convenient.
 *
 * <p>It has the scalar kernel's parameters. Immutable and thread-safe.
 */
public final class Hodge extends HodgeKernel<Hodge> {
  private Hodge(HodgeSpectra spectra, SpectralKernel scalar, OptionalInt levels) {
    super(spectra, scalar, levels);
  }

  @Override
  Hodge copy(HodgeSpectra spectra, SpectralKernel scalar, OptionalInt levels) {
    return new Hodge(spectra, scalar, levels);
  }

  /**
   * Returns the kernel with all three parts: curl-free, divergence-free and harmonic.
   *
   * @param scalar gives the manifold, the density and the parameters. If it has a number of levels,
   *     that number is passed to {@link #levels}
   * @throws BeltramiException if the manifold has no {@link Eigenfields}, or if the kernel is not
   *     scalar or has a length scale for each factor
   */
  public static Hodge of(SpectralKernel scalar) {
    if (scalar.isForVectors()) {
      throw new BeltramiException(
          "Hodge.of needs a scalar kernel, such as Matern.on(manifold), but "
              + scalar
              + " is already a kernel of vector fields.");
    }
    return new Hodge(HodgeSpectra.all(scalar.manifold()), scalar, scalar.levels());
  }

  /** Returns the kernel of gradient fields, which have no curl. */
  public Hodge curlFree() {
    return only(Probe.Operator.CURL_FREE);
  }

  /**
   * Returns the kernel of the fields that have no divergence and are not harmonic.
   *
   * @throws BeltramiException on a curve, or on a graph without triangles, which have no such
   *     fields
   */
  public Hodge divergenceFree() {
    return only(Probe.Operator.DIVERGENCE_FREE);
  }

  /**
   * Returns the kernel of the fields with neither divergence nor curl, which run around holes and
   * handles. Its only parameter is the variance.
   *
   * @throws BeltramiException if the manifold has no such fields, as a sphere has none
   */
  public Hodge harmonic() {
    return only(Probe.Operator.HARMONIC);
  }

  /**
   * Returns this kernel truncated to the harmonic fields and the lowest eigenvalues above zero. By
   * default the sum is complete on the edges of a graph, and on the circle, S² and T² if the
   * density is a mixture of heat kernels. Elsewhere it stops at the manifold's default, and {@link
   * #droppedVariance} gives the fraction of the variance that is left out.
   *
   * @param count how many eigenvalues above zero to keep. On the sphere these are the degrees from
   *     1 to this count
   * @throws BeltramiException if the count is not positive
   */
  public Hodge levels(int count) {
    return truncated(count);
  }

  @Override
  public Hodge with(String parameter, double value) {
    return set(parameter(parameter).name(), value);
  }

  @Override
  public String formula() {
    return formula("\\Phi(\\lambda_n)");
  }

  @Override
  public SavedForm savedForm() {
    return savedForm("hodge");
  }

  @Override
  public String toString() {
    return "Hodge("
        + classLabel()
        + scalar
        + (levels.equals(scalar.levels()) ? "" : ", levels = " + levels.getAsInt())
        + ")";
  }
}
