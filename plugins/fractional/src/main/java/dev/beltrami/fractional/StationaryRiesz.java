package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.saving.SavedForm;

/**
 * The stationary Riesz field (Gelbaum, 2014, Definition 3.1): the spectral density λ^(−d/2 − α),
 * with no origin. It needs heat to escape, through a Dirichlet boundary or into negative curvature.
 */
public final class StationaryRiesz extends FractionalKernel {
  private StationaryRiesz(FractionalSettings settings) {
    super(settings);
  }

  /**
   * The field with variance 1 and α = ½, or half the {@link #hurstLimit} if ½ is not below it.
   *
   * @throws BeltramiException if it exists there for no α, as on a closed manifold or Euclidean
   *     space
   */
  public static StationaryRiesz on(Manifold manifold) {
    return new StationaryRiesz(FractionalSettings.of(manifold, PowerLaw.Family.STATIONARY));
  }

  /** The field exists for the α below this: 1 on the disk and hyperbolic space, 0 if for none. */
  public static double hurstLimit(Manifold manifold) {
    return PowerLaw.of(manifold, PowerLaw.Family.STATIONARY).hurstLimit();
  }

  /** Cuts the series after so many levels. See {@link #smoothBelow}. */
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
