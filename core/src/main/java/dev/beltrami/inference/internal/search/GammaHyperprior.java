package dev.beltrami.inference.internal.search;

import dev.beltrami.Numbers;
import dev.beltrami.inference.Hyperprior;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;

/** See {@link Hyperprior#gamma}. */
public record GammaHyperprior(double shape, double rate) implements Hyperprior, Savable {
  public GammaHyperprior {
    Numbers.requirePositive(shape, "The shape of a gamma hyperprior");
    Numbers.requirePositive(rate, "The rate of a gamma hyperprior");
  }

  @Override
  public double logDensity(double logValue) {
    return shape * logValue - rate * Math.exp(logValue);
  }

  @Override
  public double slope(double logValue) {
    return shape - rate * Math.exp(logValue);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("gamma-hyperprior").with("shape", shape).with("rate", rate);
  }
}
