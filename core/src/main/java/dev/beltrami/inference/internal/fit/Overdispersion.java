package dev.beltrami.inference.internal.fit;

import dev.beltrami.Progress;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.search.SearchSpace;
import dev.beltrami.inference.internal.search.Starts;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Counts that vary more than a Poisson likelihood allows. A field absorbs much of the excess by
 * turning rough, so residuals hide it, and the test is whether a negative binomial fits better.
 */
final class Overdispersion {
  /** In log evidence. For one parameter on its boundary, chance gives this once in 400 times. */
  private static final double DECISIVE = 4;

  private Overdispersion() {}

  static Optional<String> of(Fit.Fitted fit) {
    if (!fit.model().likelihood().likelihood().getClass().equals(Likelihood.poisson().getClass())
        || !fit.solver().affordsManyPasses()) {
      return Optional.empty();
    }
    Hyperparameters model = fit.model().with(ObservationModel.of(Likelihood.negativeBinomial()));
    SearchSpace space = new SearchSpace(fit.solver().problem().with(model), fit.space().options);
    double[] start = space.vector(model.with("dispersion", 5));
    try (Progress progress = Progress.start("Checking the dispersion")) {
      Climber climber = new Climber(fit.solver(), space, 0.05, progress);
      climber.climb(climber.bestOf(List.of(start, new Starts(space).typical())));
      double gain = -climber.leastLoss() - fit.objective();
      // An excess that is no more than the inducing points miss is the field's own.
      boolean isOverdispersed =
          gain > DECISIVE
              && 1 / space.model(climber.best().at).get("dispersion")
                  > 2 * climber.settle().missedVariance();
      return isOverdispersed
          ? Optional.of(
              String.format(
                  Locale.ROOT,
                  "The counts are overdispersed: they vary more than a Poisson likelihood allows, and a negative binomial raises the log evidence by %.0f. Use Likelihood.negativeBinomial().",
                  gain))
          : Optional.empty();
    }
  }
}
