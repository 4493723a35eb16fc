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
    ObservationModel wider = ObservationModel.of(Likelihood.negativeBinomial());
    SearchSpace space =
        new SearchSpace(fit.solver().problem().with(fit.model().with(wider)), fit.space().options);
    Hyperparameters start = fit.model().with(wider).with("dispersion", 5);
    double poisson =
        -fit.solution().logEvidence() - fit.space().logHyperprior(fit.space().vector(fit.model()));
    try (Progress progress = Progress.start("Checking the dispersion")) {
      Climber climber = new Climber(fit.solver(), space, 0.05, progress);
      climber.climb(climber.bestOf(List.of(space.vector(start), new Starts(space).typical())));
      double gain = poisson - climber.leastLoss();
      return Optional.of(gain)
          .filter(amount -> amount > DECISIVE)
          // An excess that is no more than the inducing points miss is the field's own.
          .filter(
              amount ->
                  1 / space.model(climber.best().at).get("dispersion")
                      > 2 * climber.settle().missedVariance())
          .map(
              amount ->
                  String.format(
                      Locale.ROOT,
                      "The counts are overdispersed: they vary more than a Poisson likelihood allows, and a negative binomial raises the log evidence by %.0f. Use Likelihood.negativeBinomial().",
                      amount));
    }
  }
}
