package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.fractional.internal.evaluation.Evaluation;
import dev.beltrami.fractional.internal.evaluation.SpectralEvaluation;
import dev.beltrami.fractional.internal.existence.PowerLaw;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.SavedForm;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * All that defines a {@link FractionalKernel}.
 *
 * @param origin where the field is pinned, if it is
 * @param levels how many the user asked for, if any
 */
record FractionalSettings(
    Manifold manifold,
    Evaluation evaluation,
    double hurst,
    double variance,
    @Nullable Points origin,
    OptionalInt levels) {
  FractionalSettings {
    if (!(hurst > 0 && hurst < 1)) {
      throw new BeltramiException(
          "hurst must lie strictly between 0 and 1, but is " + Numbers.brief(hurst) + ".");
    }
    Numbers.requirePositive(variance, "variance");
    if (origin != null && origin.requireOn(manifold).size() != 1) {
      throw new BeltramiException("The origin must be one point, not " + origin.size() + ".");
    }
    evaluation.requireExistence(hurst);
  }

  /** With α = ½ if that exists, and else half the limit. */
  static FractionalSettings of(Manifold manifold, PowerLaw.Family family) {
    PowerLaw density = PowerLaw.of(manifold, family);
    double limit = density.hurstLimit();
    return of(
        manifold,
        SpectralEvaluation.of(density),
        limit > 0 && limit <= 0.5 ? limit / 2 : 0.5,
        density.isPinned());
  }

  static FractionalSettings of(
      Manifold manifold, Evaluation evaluation, double hurst, boolean pinned) {
    return new FractionalSettings(
        manifold, evaluation, hurst, 1, pinned ? manifold.basePoint() : null, OptionalInt.empty());
  }

  FractionalSettings withHurst(double value) {
    return new FractionalSettings(manifold, evaluation, value, variance, origin, levels);
  }

  FractionalSettings withVariance(double value) {
    return new FractionalSettings(manifold, evaluation, hurst, value, origin, levels);
  }

  FractionalSettings withOrigin(Points point) {
    return new FractionalSettings(manifold, evaluation, hurst, variance, point, levels);
  }

  FractionalSettings withLevels(int count) {
    return new FractionalSettings(
        manifold,
        ((SpectralEvaluation) evaluation).levels(count),
        hurst,
        variance,
        origin,
        OptionalInt.of(count));
  }

  SavedForm savedForm(String type) {
    SavedForm form =
        SavedForm.of(type)
            .withPart("manifold", manifold)
            .with("hurst", hurst)
            .with("variance", variance)
            .with("levels", levels);
    return origin == null ? form : form.withPart("origin", origin);
  }

  /** These settings, which are a family's defaults, with those of a saved kernel. */
  FractionalSettings restored(SavedForm form) {
    FractionalSettings summed = form.has("levels") ? withLevels(form.integer("levels")) : this;
    return new FractionalSettings(
        manifold,
        summed.evaluation,
        form.number("hurst"),
        form.number("variance"),
        origin == null ? null : form.part("origin", Points.class),
        summed.levels);
  }
}
