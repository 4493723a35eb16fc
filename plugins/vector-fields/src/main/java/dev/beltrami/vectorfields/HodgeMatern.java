package dev.beltrami.vectorfields;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.vectorfields.internal.hodge.HodgeSpectra;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/**
 * The Hodge–Matérn kernel of tangent vector fields (Robert-Nicoud, Krause and Borovitskiy, 2024),
 * and of flows on the edges of a graph (Yang, Borovitskiy and Isufi, 2024). It is the sum of Φ(λ)
 * s(x) s(z)ᵀ over the eigenfields s of the Hodge Laplacian, where Φ is the Matérn spectral density.
 * Use {@link #compositional} to give the curl-free, divergence-free and harmonic parts their own
 * parameters.
 *
 * <p>Its parameters are {@code "variance"}, {@code "lengthScale"} (κ) and {@code "nu"}. A fit keeps
 * ν fixed unless told to learn it. Immutable and thread-safe.
 */
public final class HodgeMatern extends HodgeKernel<HodgeMatern> {
  private HodgeMatern(HodgeSpectra spectra, SpectralKernel scalar, OptionalInt levels) {
    super(spectra, scalar, levels);
  }

  @Override
  HodgeMatern copy(HodgeSpectra spectra, SpectralKernel scalar, OptionalInt levels) {
    return new HodgeMatern(spectra, scalar, levels);
  }

  /**
   * Returns the kernel with all three parts, and with ν = 3/2, κ = 1 and variance 1.
   *
   * @throws BeltramiException with the reason, if the manifold has no {@link Eigenfields}
   */
  public static HodgeMatern on(Manifold manifold) {
    return new HodgeMatern(
        HodgeSpectra.all(manifold),
        (SpectralKernel) VectorFieldsPlugin.matern().on(manifold),
        OptionalInt.empty());
  }

  /**
   * Returns the kernel of gradient fields, which have no curl. This is the paper's "div" kernel.
   */
  public HodgeMatern curlFree() {
    return only(Probe.Operator.CURL_FREE);
  }

  /**
   * Returns the kernel of the fields that have no divergence and are not harmonic. This is the
   * paper's "curl" kernel.
   *
   * @throws BeltramiException on a curve, or on a graph without triangles, which have no such
   *     fields
   */
  public HodgeMatern divergenceFree() {
    return only(Probe.Operator.DIVERGENCE_FREE);
  }

  /**
   * Returns the kernel of the fields with neither divergence nor curl, which run around holes and
   * handles. Its only parameter is the variance.
   *
   * @throws BeltramiException if the manifold has no such fields, as a sphere has none
   */
  public HodgeMatern harmonic() {
    return only(Probe.Operator.HARMONIC);
  }

  /**
   * Returns this kernel with another smoothness ν.
   *
   * @param value a positive number, or infinity for the squared exponential kernel. The default is
   *     1.5. Divergence and vorticity need more than 1, unless the sum is truncated
   * @throws BeltramiException if it is not positive
   */
  public HodgeMatern nu(double value) {
    return set("nu", value);
  }

  /**
   * Returns this kernel with another length scale κ.
   *
   * @param value in the manifold's unit of distance. The default is 1
   * @throws BeltramiException unless it is positive and finite
   */
  public HodgeMatern lengthScale(double value) {
    return set("lengthScale", value);
  }

  /**
   * Returns this kernel with another variance.
   *
   * @param value the squared length of the field, averaged over the manifold. The default is 1
   * @throws BeltramiException unless it is positive and finite
   */
  public HodgeMatern variance(double value) {
    return set(VARIANCE, value);
  }

  /**
   * Returns this kernel truncated to the harmonic fields and the lowest eigenvalues above zero. By
   * default the sum is complete on the edges of a graph, and on the circle, S² and T². Elsewhere it
   * stops at the manifold's default, and {@link #droppedVariance} gives the fraction of the
   * variance that is left out.
   *
   * @param count how many eigenvalues above zero to keep. On the sphere these are the degrees from
   *     1 to this count
   * @throws BeltramiException if the count is not positive
   */
  public HodgeMatern levels(int count) {
    return truncated(count);
  }

  @Override
  public HodgeMatern with(String parameter, double value) {
    return set(parameter(parameter).name(), value);
  }

  @Override
  public String formula() {
    return formula(
        Double.isInfinite(scalar.parameter("nu").value())
            ? "e^{-\\kappa^2 \\lambda_n / 2}"
            : "\\left(\\frac{2\\nu}{\\kappa^2} + \\lambda_n\\right)^{-\\nu - d/2}");
  }

  @Override
  public SavedForm savedForm() {
    return savedForm("hodge-matern");
  }

  @Override
  public String toString() {
    return "HodgeMatern("
        + classLabel()
        + parameters().stream()
            .map(parameter -> parameter.name() + " = " + Numbers.brief(parameter.value()))
            .collect(Collectors.joining(", "))
        + (levels.isPresent() && !isHarmonic() ? ", levels = " + levels.getAsInt() : "")
        + ") on "
        + manifold();
  }
}
