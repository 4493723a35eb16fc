package dev.beltrami.vectorfields;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.vectorfields.internal.hodge.HodgeSpectra;
import java.util.OptionalInt;

/**
 * The kernel of tangent vector fields that has the spectral density Φ of a scalar kernel: Σ Φ(λ)
 * s(x) s(z)ᵀ over the eigenfields s of the Hodge Laplacian. It is scaled so that the trace of k(x,
 * x) averages to the variance.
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
   * The kernel of all three classes of fields. If the scalar kernel has a number of levels, that
   * number is passed to {@link #levels}.
   *
   * @throws BeltramiException if the manifold has no {@link Eigenfields}, or the kernel is not
   *     scalar or has a length scale for each factor
   */
  public static Hodge of(SpectralKernel scalar) {
    if (scalar.isForVectors()) {
      throw new BeltramiException(
          "A Hodge kernel is made from a scalar kernel, and " + scalar + " is not one.");
    }
    return new Hodge(HodgeSpectra.all(scalar.manifold()), scalar, scalar.levels());
  }

  /** Keeps only gradients. */
  public Hodge curlFree() {
    return only(Probe.Operator.CURL_FREE);
  }

  /**
   * Keeps only the fields without divergence that are not harmonic.
   *
   * @throws BeltramiException on a curve, which has none
   */
  public Hodge divergenceFree() {
    return only(Probe.Operator.DIVERGENCE_FREE);
  }

  /**
   * Keeps only the fields with neither divergence nor curl. Its one parameter is the variance.
   *
   * @throws BeltramiException if the manifold has none
   */
  public Hodge harmonic() {
    return only(Probe.Operator.HARMONIC);
  }

  /**
   * Keeps the harmonic fields and so many of the lowest levels above zero. Without it the sum is
   * infinite on the circle, S² and T² if the density is a mixture of heat kernels. Otherwise it
   * stops at the manifold's default, with the loss in {@link #droppedVariance}.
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
