package dev.beltrami.vectorfields;

/** The Matérn spectral density with Φ(0) = 1: (1 + κ²λ/2ν)^(−ν−d/2), or exp(−κ²λ/2) at ν = ∞. */
record Density(double nu, double lengthScale, int dimension) {
  static final String NU = "nu";
  static final String LENGTH_SCALE = "lengthScale";

  boolean isGaussian() {
    return Double.isInfinite(nu);
  }

  double power() {
    return nu + dimension / 2.0;
  }

  /** The time that multiplies λ. */
  double time() {
    return lengthScale * lengthScale / (isGaussian() ? 2 : 2 * nu);
  }

  double log(double eigenvalue) {
    return isGaussian() ? -time() * eigenvalue : -power() * Math.log1p(time() * eigenvalue);
  }

  /** The derivative of log Φ in the logarithm of a parameter. */
  double logSlope(String parameter, double eigenvalue) {
    double scaled = time() * eigenvalue;
    double pull = isGaussian() ? scaled : power() * scaled / (1 + scaled);
    return parameter.equals(LENGTH_SCALE)
        ? -2 * pull
        : isGaussian() ? 0 : pull - nu * Math.log1p(scaled);
  }

  /** This density with a parameter multiplied by a factor. */
  Density times(String parameter, double factor) {
    return parameter.equals(NU)
        ? new Density(nu * factor, lengthScale, dimension)
        : new Density(nu, lengthScale * factor, dimension);
  }
}
