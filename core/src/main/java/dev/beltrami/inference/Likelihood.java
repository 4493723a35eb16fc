package dev.beltrami.inference;

import dev.beltrami.Numbers;

/** How an observation y depends on the latent field's value f. */
public abstract class Likelihood {
  private final String description;

  Likelihood(String description) {
    this.description = description;
  }

  /** The default: y is normal about f, with the noise as its variance. */
  public static Likelihood gaussian() {
    return Likelihoods.GAUSSIAN;
  }

  /** Classification: y is 1 with probability 1 / (1 + e⁻ᶠ), and otherwise 0. */
  public static Likelihood bernoulli() {
    return new Likelihoods.Bernoulli();
  }

  /** Counts: y is Poisson with rate eᶠ. */
  public static Likelihood poisson() {
    return new Likelihoods.Poisson();
  }

  /** Regression with outliers: y − f is Student's t, with the noise as the square of its scale. */
  public static Likelihood studentT(double degreesOfFreedom) {
    return new Likelihoods.StudentT(
        Numbers.requirePositive(degreesOfFreedom, "The degrees of freedom"));
  }

  /**
   * E log p(y | f) over a normal f, and its derivatives in the mean, the variance and log noise.
   */
  record Expectation(double value, double inMean, double inVariance, double inLogNoise) {}

  /** What a normal f says of an observation: its log density, and P(Y < y) and P(Y ≤ y). */
  record Prediction(double logDensity, double below, double atMost) {}

  final boolean isGaussian() {
    return equals(Likelihoods.GAUSSIAN);
  }

  /** Whether y is f plus noise, and so shares its unit. */
  abstract boolean hasNoise();

  /** Whether y can occur. */
  abstract boolean admits(double y);

  /** The f at which y has this mean, roughly: where a learned mean starts. */
  abstract double link(double mean);

  /** The mean of y over a normal f. */
  abstract double mean(double mean, double variance);

  abstract Expectation expectation(double y, double mean, double variance, double noise);

  abstract Prediction prediction(double y, double mean, double variance, double noise);

  @Override
  public final String toString() {
    return description;
  }
}
