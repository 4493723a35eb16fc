package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;

/** log y is normal about f. */
public final class LogNormalLikelihood extends BuiltIn {
  public static final Likelihood INSTANCE = new LogNormalLikelihood();

  private LogNormalLikelihood() {
    super("log-normal", Support.POSITIVE, Parameter.of("sdLog", 1, Parameter.Kind.SHAPE));
  }

  @Override
  double start(String parameter, double[] values, Given given) {
    return Math.sqrt(varianceOfLogarithms(values) / 2);
  }

  @Override
  Conditional conditional(Given given) {
    double noise = given.get("sdLog") * given.get("sdLog");
    return new Conditional() {
      @Override
      public boolean admits(double y) {
        return SupportAxis.contains(Support.POSITIVE, y);
      }

      @Override
      public double link(double y) {
        return Math.log(y);
      }

      @Override
      public double logDensity(double y, double f) {
        return predictive(f, 0).logDensity(y);
      }

      @Override
      public double mean(double f) {
        return Math.exp(f + noise / 2);
      }

      @Override
      public Expectation expectation(double y, double mean, double variance) {
        Expectation normal =
            new GaussianLikelihood.NormalNoise(noise).expectation(Math.log(y), mean, variance);
        return Expectation.of(normal.value() - Math.log(y), normal.inMean(), normal.inVariance());
      }

      @Override
      public Predictive predictive(double mean, double variance) {
        return new LogNormalPredictive(new NormalPredictive(mean, Math.max(0, variance) + noise));
      }
    };
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("log-normal");
  }
}
