package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.evaluation.DistanceEvaluation;
import dev.beltrami.fractional.internal.evaluation.Evaluation;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.SavedForm;
import java.util.Objects;

/**
 * Lévy's fractional Brownian field, defined by geodesic distance (Istas, 2005). It is zero at an
 * origin, and its mean square increment is variance × distance^(2α). On many manifolds that does
 * not give a positive definite covariance, and the field is then refused; use {@link Riesz} there.
 *
 * <pre>{@code
 * var kernel = LevyIstas.on(Sphere.of(2)).hurst(0.4);
 * }</pre>
 */
public final class LevyIstas extends FractionalKernel {
  private LevyIstas(FractionalSettings settings) {
    super(settings);
  }

  /**
   * Makes the kernel with variance 1 and α = ½, or the {@link #hurstLimit} if that is less.
   *
   * @throws BeltramiException if the field exists for no α on this manifold, as on a torus or the
   *     edges of a graph
   */
  public static LevyIstas on(Manifold manifold) {
    Evaluation evaluation = new DistanceEvaluation(manifold);
    double limit = evaluation.hurstLimit();
    return new LevyIstas(
        FractionalSettings.of(manifold, evaluation, limit > 0 ? Math.min(0.5, limit) : 0.5, true));
  }

  /**
   * Returns the upper bound on α. The field exists at the bound too, if that is below 1. Where no
   * theorem gives the bound, it is the largest α, in hundredths, whose covariance is positive
   * definite at 200 random points. That proves nothing about other points, so each later covariance
   * matrix is checked too.
   *
   * @return for example ½ on spheres and in hyperbolic space, or 0 if the field exists for no α
   */
  public static double hurstLimit(Manifold manifold) {
    return new DistanceEvaluation(manifold).hurstLimit();
  }

  @Override
  public LevyIstas hurst(double value) {
    return new LevyIstas(settings.withHurst(value));
  }

  @Override
  public LevyIstas variance(double value) {
    return new LevyIstas(settings.withVariance(value));
  }

  /**
   * Sets the point at which the field is zero.
   *
   * @param point one point of the manifold. The default is {@link Manifold#basePoint}, such as the
   *     point whose coordinates are zero, a mesh's vertex 0 or a sphere's north pole
   * @throws BeltramiException unless it is exactly one point of this manifold
   */
  public LevyIstas origin(Points point) {
    return new LevyIstas(settings.withOrigin(point));
  }

  /** The point at which the field is zero. */
  public Points origin() {
    return Objects.requireNonNull(settings.origin());
  }

  @Override
  public String formula() {
    return "k(x, x') = \\frac{\\sigma^2}{2} \\left( d(x, o)^{2\\alpha} + d(x', o)^{2\\alpha} - d(x, x')^{2\\alpha} \\right)";
  }

  @Override
  public SavedForm savedForm() {
    return settings.savedForm("levy-istas");
  }

  static LevyIstas read(SavedForm form) {
    return new LevyIstas(on(form.part("manifold", Manifold.class)).settings.restored(form));
  }
}
