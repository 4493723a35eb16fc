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
 * The Hodge–Matérn kernel of tangent vector fields (Robert-Nicoud, Krause and Borovitskiy, 2024): Σ
 * Φ(λ) s(x) s(z)ᵀ over the eigenfields s of the Hodge Laplacian, with the Matérn density Φ. It is
 * scaled so that the trace of k(x, x) averages to the variance. It is {@link Hodge#of} a Matérn
 * kernel, with setters.
 *
 * <p>Its parameters are {@code "variance"}, {@code "lengthScale"} (κ) and {@code "nu"}, which a fit
 * leaves alone unless told to learn it. Immutable and thread-safe.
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
   * The kernel of all three classes of fields, with ν = 3/2, κ = 1 and variance 1.
   *
   * @throws BeltramiException with the reason, if the manifold has no {@link Eigenfields}
   */
  public static HodgeMatern on(Manifold manifold) {
    return new HodgeMatern(
        HodgeSpectra.all(manifold),
        (SpectralKernel) VectorFieldsPlugin.matern().on(manifold),
        OptionalInt.empty());
  }

  /** Keeps only gradients: the paper's "pure divergence" kernel. */
  public HodgeMatern curlFree() {
    return only(Probe.Operator.CURL_FREE);
  }

  /**
   * Keeps only the fields without divergence that are not harmonic: the paper's "pure curl" kernel.
   */
  public HodgeMatern divergenceFree() {
    return only(Probe.Operator.DIVERGENCE_FREE);
  }

  /** Keeps only the fields with neither divergence nor curl. Its one parameter is the variance. */
  public HodgeMatern harmonic() {
    return only(Probe.Operator.HARMONIC);
  }

  /** Sets the smoothness: any positive number, or infinity for the heat kernel. */
  public HodgeMatern nu(double value) {
    return set("nu", value);
  }

  /** Sets κ, in the manifold's unit of distance. */
  public HodgeMatern lengthScale(double value) {
    return set("lengthScale", value);
  }

  /** Sets the average of the squared length of the field. */
  public HodgeMatern variance(double value) {
    return set(VARIANCE, value);
  }

  /**
   * Keeps the harmonic fields and so many of the lowest levels above zero: degrees 1 to L on the
   * sphere. Without it the sum is infinite on the circle, S² and T², and elsewhere stops at the
   * manifold's default, with the loss in {@link #droppedVariance}.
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
