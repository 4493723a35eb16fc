package dev.beltrami.inference.internal.likelihood;

/** The law of one observation y, given the latent field's value f there. Thread-safe. */
public interface Conditional {
  /** Whether y can occur. */
  boolean admits(double y);

  /** A finite f that explains y well, such as log(y + ½) for a count. Iterations start there. */
  double link(double y);

  double logDensity(double y, double f);

  /** The mean of y. */
  double mean(double f);

  /** E log p(y | f) over a normal f, whose variance may be zero. */
  Expectation expectation(double y, double mean, double variance);

  /** The law of y when f is normal. Nothing costly is computed until it is asked for. */
  Predictive predictive(double mean, double variance);
}
