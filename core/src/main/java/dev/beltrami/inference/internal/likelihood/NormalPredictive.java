package dev.beltrami.inference.internal.likelihood;

/** A normal distribution, or a certainty if its variance is zero. */
record NormalPredictive(double mean, double variance) implements Predictive {
  @Override
  public double logDensity(double y) {
    double deviation = Math.sqrt(Math.max(variance, Double.MIN_NORMAL));
    return StandardNormal.logDensity((y - mean) / deviation) - Math.log(deviation);
  }

  @Override
  public double below(double y) {
    return variance == 0 && y == mean ? 0 : atMost(y);
  }

  @Override
  public double atMost(double y) {
    return variance == 0 && y == mean ? 1 : StandardNormal.above((mean - y) / Math.sqrt(variance));
  }

  @Override
  public double above(double y) {
    return variance == 0 && y == mean ? 0 : StandardNormal.above((y - mean) / Math.sqrt(variance));
  }

  @Override
  public double quantile(double probability) {
    return variance == 0 ? mean : mean + Math.sqrt(variance) * StandardNormal.quantile(probability);
  }

  @Override
  public double crps(double y) {
    double deviation = Math.sqrt(variance);
    return variance == 0
        ? Math.abs(y - mean)
        : StandardNormal.addedDistance(y - mean, deviation)
            + deviation * (Math.sqrt(2) - 1) / Math.sqrt(Math.PI);
  }
}
