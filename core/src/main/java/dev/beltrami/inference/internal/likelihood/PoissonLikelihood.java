package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;

/** y is Poisson with mean eᶠ. */
public final class PoissonLikelihood extends BuiltIn {
  public static final Likelihood INSTANCE = new PoissonLikelihood();

  private PoissonLikelihood() {
    super("Poisson", Support.COUNTS);
  }

  @Override
  Conditional conditional(Given given) {
    return new LogLinkConditional(Support.COUNTS) {
      @Override
      LikelihoodCurve curve(double y) {
        return y == 0
            ? ExponentialCurve.ofZero(0, 1)
            : new ExponentialCurve(
                y,
                -Deviances.stirlingError(y) - (Deviances.LOG_TWO_PI + Math.log(y)) / 2,
                new ExponentialCurve.Exponential(y, 1));
      }

      @Override
      double scatter(double mean, double variance) {
        return moment(1, mean, variance);
      }
    };
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("poisson");
  }
}
