package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.Likelihood.Support;

/** A law that gives a curve for each observation, from which its predictions are tabulated. */
abstract class CurveConditional implements Conditional {
  abstract Support support();

  /** For a y that it admits. */
  abstract LikelihoodCurve curve(double y);

  /** The mean of y over a normal f. */
  abstract double mean(double mean, double variance);

  /** The variance of y over a normal f. */
  abstract double variance(double mean, double variance);

  /** The density of y over a normal f. */
  abstract ObservationDensity density(double mean, double variance);

  /** As {@link ObservationDensity#of}. */
  final ObservationDensity density(double mean, double variance, double typical, double spread) {
    return ObservationDensity.of(support(), y -> logAverage(y, mean, variance), typical, spread);
  }

  double logAverage(double y, double mean, double variance) {
    return admits(y) ? curve(y).logAverage(mean, variance) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean admits(double y) {
    return SupportAxis.contains(support(), y);
  }

  @Override
  public double logDensity(double y, double f) {
    return admits(y) ? curve(y).logDensity(f) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double mean(double f) {
    return mean(f, 0);
  }

  @Override
  public Expectation expectation(double y, double mean, double variance) {
    return curve(y).expectation(mean, variance);
  }

  @Override
  public final Predictive predictive(double mean, double variance) {
    return new TabulatedPredictive(this, mean, Math.max(0, variance));
  }
}
