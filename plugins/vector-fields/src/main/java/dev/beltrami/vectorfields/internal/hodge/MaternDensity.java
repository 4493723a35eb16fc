package dev.beltrami.vectorfields.internal.hodge;

/** The Matérn spectral density with Φ(0) = 1: (1 + κ²λ/2ν)^(−ν−d/2), or exp(−κ²λ/2) at ν = ∞. */
public record MaternDensity(double nu, double lengthScale, int dimension) {
  public static final String NU = "nu";
  public static final String LENGTH_SCALE = "lengthScale";

  public boolean isGaussian() {
    return Double.isInfinite(nu);
  }

  public double power() {
    return nu + dimension / 2.0;
  }

  /** The time that multiplies λ. */
  public double time() {
    return lengthScale * lengthScale / (isGaussian() ? 2 : 2 * nu);
  }

  public double log(double eigenvalue) {
    return isGaussian() ? -time() * eigenvalue : -power() * Math.log1p(time() * eigenvalue);
  }

  /** The derivative of log Φ in the logarithm of a parameter. */
  public double logSlope(String parameter, double eigenvalue) {
    double scaled = time() * eigenvalue;
    double pull = isGaussian() ? scaled : power() * scaled / (1 + scaled);
    return parameter.equals(LENGTH_SCALE)
        ? -2 * pull
        : isGaussian() ? 0 : pull - nu * Math.log1p(scaled);
  }

  /** This density with a parameter multiplied by a factor. */
  public MaternDensity times(String parameter, double factor) {
    return parameter.equals(NU)
        ? new MaternDensity(nu * factor, lengthScale, dimension)
        : new MaternDensity(nu, lengthScale * factor, dimension);
  }
}
