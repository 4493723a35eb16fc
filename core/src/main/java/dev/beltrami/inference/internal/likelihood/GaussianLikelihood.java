package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;

/** y is normal about f. */
public final class GaussianLikelihood extends BuiltIn {
  public static final Likelihood INSTANCE = new GaussianLikelihood();

  private GaussianLikelihood() {
    super("Gaussian", Support.REAL);
  }

  @Override
  boolean hasNoise() {
    return true;
  }

  @Override
  Conditional conditional(Given given) {
    return new NormalNoise(given.get("noise"));
  }

  record NormalNoise(double noise) implements AdditiveConditional {
    @Override
    public double logDensity(double y, double f) {
      return new NormalPredictive(f, noise).logDensity(y);
    }

    @Override
    public Expectation expectation(double y, double mean, double variance) {
      double gap = y - mean;
      double square = (gap * gap + variance) / noise;
      return new Expectation(
          -(Deviances.LOG_TWO_PI + Math.log(noise) + square) / 2,
          gap / noise,
          -0.5 / noise,
          (square - 1) / 2,
          index -> 0);
    }

    @Override
    public Predictive predictive(double mean, double variance) {
      return new NormalPredictive(mean, Math.max(0, variance) + noise);
    }
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("gaussian");
  }
}
