package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.Likelihood.Support;

/** A law with mean μ = eᶠ. */
abstract class LogLinkConditional extends CurveConditional {
  private final Support support;

  LogLinkConditional(Support support) {
    this.support = support;
  }

  /** E μᵖ over a normal f. */
  static double moment(double power, double mean, double variance) {
    return Math.exp(power * (mean + power * variance / 2));
  }

  @Override
  final Support support() {
    return support;
  }

  @Override
  public double link(double y) {
    return Math.log(support == Support.COUNTS ? y + 0.5 : y);
  }

  /** E Var(y | f) over a normal f. */
  abstract double scatter(double mean, double variance);

  @Override
  final double mean(double mean, double variance) {
    return Math.exp(mean + variance / 2);
  }

  @Override
  final double variance(double mean, double variance) {
    return scatter(mean, variance)
        + (variance == 0 ? 0 : moment(2, mean, variance) * -Math.expm1(-variance));
  }

  @Override
  ObservationDensity density(double mean, double variance) {
    double typical = Math.exp(Math.max(-300, Math.min(mean, 300)));
    double relative = Math.sqrt(variance + scatter(Math.log(typical), 0) / (typical * typical));
    return density(
        mean,
        variance,
        Math.exp(mean),
        support() == Support.COUNTS ? relative * Math.exp(mean) : relative);
  }
}
