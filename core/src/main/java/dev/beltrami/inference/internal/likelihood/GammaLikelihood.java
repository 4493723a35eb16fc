package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;

/** y is gamma with mean μ = eᶠ and variance μ² / shape. */
public final class GammaLikelihood extends BuiltIn {
  public static final Likelihood INSTANCE = new GammaLikelihood();

  private GammaLikelihood() {
    super("gamma", Support.POSITIVE, Parameter.of("shape", 1, Parameter.Kind.SHAPE));
  }

  @Override
  double start(String parameter, double[] values, Given given) {
    return 2 / varianceOfLogarithms(values);
  }

  @Override
  Conditional conditional(Given given) {
    double shape = given.get("shape");
    double logConstant =
        (Math.log(shape) - Deviances.LOG_TWO_PI) / 2 - Deviances.stirlingError(shape);
    ExponentialCurve.Exponential term = new ExponentialCurve.Exponential(shape, -1);
    return new LogLinkConditional(Support.POSITIVE) {
      @Override
      LikelihoodCurve curve(double y) {
        return new ExponentialCurve(y, logConstant - Math.log(y), term);
      }

      @Override
      double scatter(double mean, double variance) {
        return moment(2, mean, variance) / shape;
      }
    };
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("gamma");
  }
}
