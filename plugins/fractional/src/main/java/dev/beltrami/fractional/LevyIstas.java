package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.fractional.internal.evaluation.DistanceEvaluation;
import dev.beltrami.fractional.internal.evaluation.Evaluation;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.SavedForm;
import java.util.Objects;

/**
 * Lévy's fractional Brownian field on geodesic distance (Istas, 2005): zero at an origin, with the
 * mean square increment variance × distance^(2α). Few manifolds have it, and it is refused where
 * that is not positive definite.
 */
public final class LevyIstas extends FractionalKernel {
  private LevyIstas(FractionalSettings settings) {
    super(settings);
  }

  /**
   * The field with variance 1 and α = ½, or the {@link #hurstLimit} if that is less.
   *
   * @throws BeltramiException if it exists there for no α
   */
  public static LevyIstas on(Manifold manifold) {
    Evaluation evaluation = new DistanceEvaluation(manifold);
    double limit = evaluation.hurstLimit();
    return new LevyIstas(
        FractionalSettings.of(manifold, evaluation, limit > 0 ? Math.min(0.5, limit) : 0.5, true));
  }

  /**
   * The field exists up to and including this α: ½ on spheres and hyperbolic spaces, 0 if for none.
   * Where the manifold's capabilities do not settle it, this is the largest α that 200 random
   * points do not refute, and each covariance matrix is checked as well.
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
   * Sets the one point at which the field is zero. The default is that of {@link
   * Riesz#origin(Points)}.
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
