package dev.beltrami.inference.internal.likelihood;

/** The distribution of Y when log Y is normal. */
record LogNormalPredictive(NormalPredictive logarithm) implements Predictive {
  @Override
  public double mean() {
    return Math.exp(logarithm.mean() + logarithm.variance() / 2);
  }

  @Override
  public double variance() {
    return Math.exp(2 * (logarithm.mean() + logarithm.variance()))
        * -Math.expm1(-logarithm.variance());
  }

  @Override
  public double logDensity(double y) {
    return y > 0 ? logarithm.logDensity(Math.log(y)) - Math.log(y) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double below(double y) {
    return atMost(y);
  }

  @Override
  public double atMost(double y) {
    return y > 0 ? logarithm.atMost(Math.log(y)) : 0;
  }

  @Override
  public double above(double y) {
    return y > 0 ? logarithm.above(Math.log(y)) : 1;
  }

  @Override
  public double quantile(double probability) {
    return Math.exp(logarithm.quantile(probability));
  }

  /** y (2Φ(z) − 1) + 2 E Y (Φ(−σ / √2) − Φ(z − σ)), where z is the standardised log y. */
  @Override
  public double crps(double y) {
    if (Double.isInfinite(mean())) {
      return Double.POSITIVE_INFINITY;
    }
    double deviation = Math.sqrt(logarithm.variance());
    double z = (Math.log(Math.max(y, 0)) - logarithm.mean()) / deviation;
    return y * (1 - 2 * above(y))
        + 2
            * mean()
            * (StandardNormal.above(deviation / Math.sqrt(2))
                - StandardNormal.above(deviation - z));
  }
}
