package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.SavedForm;
import java.util.Objects;

/**
 * The Riesz field (Gelbaum, 2014, Definition 3.1), which extends fractional Brownian motion: f(x) −
 * f(origin) for the spectral density λ^(−d/2 − α). It has stationary increments, and is
 * self-similar under scaling of the metric.
 */
public final class Riesz extends FractionalKernel {
  private Riesz(FractionalSettings settings) {
    super(settings);
  }

  /**
   * The field with variance 1 and α = ½, or half the {@link #hurstLimit} if ½ is not below it.
   *
   * @throws BeltramiException if it exists there for no α
   */
  public static Riesz on(Manifold manifold) {
    return new Riesz(FractionalSettings.of(manifold, PowerLaw.Family.RIESZ));
  }

  /** The field exists for the α below this: 1 on a sphere, ½ on the cylinder, 0 if for none. */
  public static double hurstLimit(Manifold manifold) {
    return PowerLaw.of(manifold, PowerLaw.Family.RIESZ).hurstLimit();
  }

  /**
   * Sets the one point at which the field is zero. By default it is {@link Manifold#basePoint}: the
   * point whose coordinates are zero, a mesh's vertex 0 or a sphere's north pole.
   */
  public Riesz origin(Points point) {
    return new Riesz(settings.withOrigin(point));
  }

  /** The point at which the field is zero. */
  public Points origin() {
    return Objects.requireNonNull(settings.origin());
  }

  @Override
  public Riesz hurst(double value) {
    return new Riesz(settings.withHurst(value));
  }

  @Override
  public Riesz variance(double value) {
    return new Riesz(settings.withVariance(value));
  }

  /** Cuts the series after so many levels, a constant among them. See {@link #smoothBelow}. */
  public Riesz levels(int count) {
    return new Riesz(settings.withLevels(count));
  }

  @Override
  public String formula() {
    return "k(x, x') = \\sigma^2 \\sum_{\\lambda_n > 0} \\lambda_n^{-d/2 - \\alpha} \\, (f_n(x) - f_n(o)) \\, (f_n(x') - f_n(o))";
  }

  @Override
  public SavedForm savedForm() {
    return settings.savedForm("riesz");
  }

  static Riesz read(SavedForm form) {
    return new Riesz(on(form.part("manifold", Manifold.class)).settings.restored(form));
  }
}
