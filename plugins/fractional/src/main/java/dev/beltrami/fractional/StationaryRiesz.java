package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.saving.SavedForm;

/**
 * The stationary Riesz field, which has the spectral density λ^(−d/2 − α) in dimension d, and no
 * origin (Gelbaum, 2014, Definition 3.1). Its variance is finite only where the heat kernel decays
 * fast enough, as with a Dirichlet boundary or negative curvature. Elsewhere, use {@link Riesz} or
 * {@link Bessel}.
 *
 * <pre>{@code
 * var kernel = StationaryRiesz.on(Hyperbolic.of(2)).hurst(0.3);
 * }</pre>
 */
public final class StationaryRiesz extends FractionalKernel {
  private StationaryRiesz(FractionalSettings settings) {
    super(settings);
  }

  /**
   * Makes the kernel with variance 1 and α = ½. If the field does not exist at ½, α is half the
   * {@link #hurstLimit}.
   *
   * @throws BeltramiException if the field exists for no α on this manifold, as on a closed
   *     manifold or in Euclidean space
   */
  public static StationaryRiesz on(Manifold manifold) {
    return new StationaryRiesz(FractionalSettings.of(manifold, PowerLaw.Family.STATIONARY));
  }

  /**
   * Returns the bound below which α must lie for the field to exist.
   *
   * @return for example 1 on the disk and in hyperbolic space, or 0 if the field exists for no α
   */
  public static double hurstLimit(Manifold manifold) {
    return PowerLaw.of(manifold, PowerLaw.Family.STATIONARY).hurstLimit();
  }

  /**
   * Truncates the series, which makes samples smooth below the distance {@link #smoothBelow}. By
   * default the whole series is used wherever the manifold allows it.
   *
   * @param count the number of levels to keep, from the lowest eigenvalue up
   * @throws BeltramiException if the count is too small, or the manifold has no discrete spectrum
   */
  public StationaryRiesz levels(int count) {
    return new StationaryRiesz(settings.withLevels(count));
  }

  @Override
  public StationaryRiesz hurst(double value) {
    return new StationaryRiesz(settings.withHurst(value));
  }

  @Override
  public StationaryRiesz variance(double value) {
    return new StationaryRiesz(settings.withVariance(value));
  }

  @Override
  public String formula() {
    return "k(x, x') = \\frac{\\sigma^2}{\\Gamma(d/2 + \\alpha)} \\int_0^\\infty t^{d/2 + \\alpha - 1} H_t(x, x') \\, dt";
  }

  @Override
  public SavedForm savedForm() {
    return settings.savedForm("stationary-riesz");
  }

  static StationaryRiesz read(SavedForm form) {
    return new StationaryRiesz(on(form.part("manifold", Manifold.class)).settings.restored(form));
  }
}
