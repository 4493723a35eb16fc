package dev.beltrami.inference.internal.likelihood;

/** log p(y | f) as a function of f, for one observation y. */
interface LikelihoodCurve {
  double logDensity(double f);

  /** E log p(y | f) over a normal f. */
  Expectation expectation(double mean, double variance);

  /** log E p(y | f) over a normal f: the predictive log density of y. */
  double logAverage(double mean, double variance);
}
