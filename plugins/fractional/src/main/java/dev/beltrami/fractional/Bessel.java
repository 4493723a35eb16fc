package dev.beltrami.fractional;

import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.saving.SavedForm;

/**
 * The Bessel field (Gelbaum, 2014, §4): the spectral density (1 + λ)^(−d/2 − α). It exists on every
 * manifold, and is the Matérn field with ν = α and κ = √(2α), but for its variance.
 */
public final class Bessel extends FractionalKernel {
  private Bessel(FractionalSettings settings) {
    super(settings);
  }

  /** The field with variance 1 and α = ½. */
  public static Bessel on(Manifold manifold) {
    return new Bessel(FractionalSettings.of(manifold, PowerLaw.Family.BESSEL));
  }

  /**
   * Always 1: the factor exp(−t) makes the integral converge, however slowly the heat kernel
   * decays.
   */
  public static double hurstLimit(Manifold manifold) {
    return PowerLaw.of(manifold, PowerLaw.Family.BESSEL).hurstLimit();
  }

  @Override
  public String formula() {
    return "k(x, x') = \\frac{\\sigma^2}{\\Gamma(d/2 + \\alpha)} \\int_0^\\infty t^{d/2 + \\alpha - 1} e^{-t} H_t(x, x') \\, dt";
  }

  @Override
  public Bessel hurst(double value) {
    return new Bessel(settings.withHurst(value));
  }

  @Override
  public Bessel variance(double value) {
    return new Bessel(settings.withVariance(value));
  }

  /** Cuts the series after so many levels. See {@link #smoothBelow}. */
  public Bessel levels(int count) {
    return new Bessel(settings.withLevels(count));
  }

  @Override
  public SavedForm savedForm() {
    return settings.savedForm("bessel");
  }

  static Bessel read(SavedForm form) {
    return new Bessel(on(form.part("manifold", Manifold.class)).settings.restored(form));
  }
}
