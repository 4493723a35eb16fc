package dev.beltrami.covariance;

import dev.beltrami.BeltramiException;

/**
 * A named parameter of a kernel or a likelihood. Unless it is an angle it is positive, and a fit
 * works on its logarithm.
 *
 * @param name such as {@code "lengthScale"}
 * @param value in the unit that its kind implies
 * @param kind what it measures
 * @param lower the least value that a fit may choose. With 0, the fit takes a bound from the data
 * @param upper the greatest value that a fit may choose. With infinity, the fit takes a bound from
 *     the data
 * @param learned whether a fit learns it by default
 */
public record Parameter(
    String name, double value, Kind kind, double lower, double upper, boolean learned) {
  /** What a parameter is measured in, from which a fit finds its plausible range in the data. */
  public enum Kind {
    /** The square of the observations' unit. */
    VARIANCE,
    /** Distance on the manifold. */
    LENGTH,
    /** A pure number. */
    SHAPE,
    /**
     * The direction of an axis in degrees, which repeats after 180. It may have any sign, and
     * derivatives are in the angle itself. The parameter before it is the ratio of the lengths
     * along and across that axis.
     */
    ANGLE
  }

  /**
   * Checks the value and the bounds.
   *
   * @throws BeltramiException unless 0 ≤ lower &lt; upper and the value is valid. An angle must be
   *     finite, a shape positive, and any other value both
   */
  public Parameter {
    if (kind == Kind.ANGLE) {
      if (!Double.isFinite(value)) {
        throw new BeltramiException(name + " must be finite, but is " + value + ".");
      }
    } else if (!(value > 0) || (Double.isInfinite(value) && kind != Kind.SHAPE)) {
      throw new BeltramiException(
          name
              + " must be positive"
              + (kind == Kind.SHAPE ? "" : " and finite")
              + ", but is "
              + value
              + ".");
    }
    if (!(lower >= 0 && lower < upper)) {
      throw new BeltramiException(
          "The bounds of "
              + name
              + " must satisfy 0 ≤ lower < upper, but are "
              + lower
              + " and "
              + upper
              + ".");
    }
  }

  /** A learned parameter whose bounds a fit chooses from the data. */
  public static Parameter of(String name, double value, Kind kind) {
    return new Parameter(name, value, kind, 0, Double.POSITIVE_INFINITY, true);
  }

  /** The same parameter under another name. */
  public Parameter named(String other) {
    return new Parameter(other, value, kind, lower, upper, learned);
  }
}
