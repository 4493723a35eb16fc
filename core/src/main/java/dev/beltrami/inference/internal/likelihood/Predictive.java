package dev.beltrami.inference.internal.likelihood;

/** The distribution of a new observation Y. Thread-safe. */
public interface Predictive {
  double mean();

  /** It may be infinite. */
  double variance();

  double logDensity(double y);

  /** P(Y &lt; y), for any number y. */
  double below(double y);

  /** P(Y ≤ y), for any number y. */
  double atMost(double y);

  /** P(Y &gt; y), for any number y, with its digits kept in the far tail. */
  double above(double y);

  /** The least y with P(Y ≤ y) ≥ probability. */
  double quantile(double probability);

  /** The continuous ranked probability score, ∫ (P(Y ≤ t) − [y ≤ t])² dt. */
  double crps(double y);
}
