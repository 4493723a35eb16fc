package dev.beltrami.inference;

import dev.beltrami.covariance.Parameter;

/** A likelihood of a user's own, whose scale is in the unit of the values. */
final class LogisticNoise extends Likelihood {
  LogisticNoise(double scale) {
    super("logistic", Parameter.of("scale", scale, Parameter.Kind.SHAPE));
  }

  @Override
  public double logDensity(double y, double f, Given given) {
    double gap = Math.abs(y - f) / given.get("scale");
    return -gap - 2 * Math.log1p(Math.exp(-gap)) - Math.log(given.get("scale"));
  }
}
