package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.saving.SavedForm;

/**
 * The Bessel field, which has the spectral density (1 + λ)^(−d/2 − α) in dimension d (Gelbaum,
 * 2014, §4). It exists on every manifold. Apart from its variance, it is the Matérn field with ν =
 * α and κ = √(2α), so it depends on the unit of length.
 *
 * <pre>{@code
 * var kernel = Bessel.on(Sphere.of(2)).hurst(0.8);
 * }</pre>
 */
public final class Bessel extends FractionalKernel {
  private Bessel(FractionalSettings settings) {
    super(settings);
  }

  /** Makes the kernel with variance 1 and α = ½. */
  public static Bessel on(Manifold manifold) {
    return new Bessel(FractionalSettings.of(manifold, PowerLaw.Family.BESSEL));
  }

  /** Returns the bound below which α must lie, which for this family is 1 on every manifold. */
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

  /**
   * Truncates the series, which makes samples smooth below the distance {@link #smoothBelow}. By
   * default the whole series is used wherever the manifold allows it.
   *
   * @param count the number of levels to keep, from the lowest eigenvalue up
   * @throws BeltramiException if the count is too small, or the manifold has no discrete spectrum
   */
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
