package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;

/** y is a count with mean μ = eᶠ and variance μ + μ² / dispersion. */
public final class NegativeBinomialLikelihood extends BuiltIn {
  public static final Likelihood INSTANCE = new NegativeBinomialLikelihood();

  private NegativeBinomialLikelihood() {
    super("negative binomial", Support.COUNTS, Parameter.of("dispersion", 1, Parameter.Kind.SHAPE));
  }

  /** Not so large that the likelihood is Poisson's, where its derivative vanishes. */
  @Override
  double start(String parameter, double[] values, Given given) {
    double relative = relativeVariance(values);
    return 2 / Math.max(relative - 1 / average(values), relative / 10);
  }

  @Override
  Conditional conditional(Given given) {
    double dispersion = given.get("dispersion");
    return new LogLinkConditional(Support.COUNTS) {
      @Override
      LikelihoodCurve curve(double y) {
        return y == 0
            ? LogisticCurve.ofOneOutcome(dispersion, Math.log(dispersion), 1)
            : new LogisticCurve(y, dispersion, y, Math.log(dispersion / (y + dispersion)));
      }

      @Override
      double scatter(double mean, double variance) {
        return moment(1, mean, variance) + moment(2, mean, variance) / dispersion;
      }
    };
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("negative-binomial");
  }
}
