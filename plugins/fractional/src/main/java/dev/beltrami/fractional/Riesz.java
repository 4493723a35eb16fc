package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.SavedForm;
import java.util.Objects;

/**
 * The Riesz field, which extends fractional Brownian motion to manifolds (Gelbaum, 2014, Definition
 * 3.1). It is f(x) − f(origin), where f has the spectral density λ^(−d/2 − α) in dimension d. It
 * has stationary increments, and is self-similar under scaling of the metric.
 *
 * <pre>{@code
 * var sphere = Sphere.of(2);
 * var kernel = Riesz.on(sphere).hurst(0.3).origin(sphere.latLon(48.9, 2.4));
 * Sample rough = Gp.prior(kernel).sample(1);
 * }</pre>
 */
public final class Riesz extends FractionalKernel {
  private Riesz(FractionalSettings settings) {
    super(settings);
  }

  /**
   * Makes the kernel with variance 1 and α = ½. If the field does not exist at ½, α is half the
   * {@link #hurstLimit}.
   *
   * @throws BeltramiException if the field exists for no α on this manifold, as on a mesh of
   *     several components with no Dirichlet boundary, a normalised graph whose degrees differ, or
   *     the edges of a graph
   */
  public static Riesz on(Manifold manifold) {
    return new Riesz(FractionalSettings.of(manifold, PowerLaw.Family.RIESZ));
  }

  /**
   * Returns the bound below which α must lie for the field to exist.
   *
   * @return for example 1 on a sphere and ½ on the cylinder, or 0 if the field exists for no α
   */
  public static double hurstLimit(Manifold manifold) {
    return PowerLaw.of(manifold, PowerLaw.Family.RIESZ).hurstLimit();
  }

  /**
   * Sets the point at which the field is zero.
   *
   * @param point one point of the manifold. The default is {@link Manifold#basePoint}, such as the
   *     point whose coordinates are zero, a mesh's vertex 0 or a sphere's north pole
   * @throws BeltramiException unless it is exactly one point of this manifold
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

  /**
   * Truncates the series, which makes samples smooth below the distance {@link #smoothBelow}. By
   * default the whole series is used wherever the manifold allows it.
   *
   * @param count the number of levels to keep, from the lowest eigenvalue up. On a closed manifold
   *     the first is the constant, which cancels, so keep at least 2
   * @throws BeltramiException if the count is too small, or the manifold has no discrete spectrum
   */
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
