package dev.beltrami.inference.internal.search;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.inference.Hyperprior;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;

/** See {@link Hyperprior#logNormal}. */
public record LogNormalHyperprior(double mean, double deviation) implements Hyperprior, Savable {
  public LogNormalHyperprior {
    Numbers.requirePositive(deviation, "The standard deviation of a log-normal hyperprior");
    if (!Double.isFinite(mean)) {
      throw new BeltramiException(
          "The mean of a log-normal hyperprior must be finite, but is " + mean + ".");
    }
  }

  @Override
  public double logDensity(double logValue) {
    return slope(logValue) * (logValue - mean) / 2;
  }

  @Override
  public double slope(double logValue) {
    return -Math.pow(deviation, -2) * (logValue - mean);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("log-normal-hyperprior").with("mean", mean).with("deviation", deviation);
  }
}
