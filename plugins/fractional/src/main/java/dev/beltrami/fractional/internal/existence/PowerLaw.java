package dev.beltrami.fractional.internal.existence;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.SpectralDensity;
import dev.beltrami.geometry.Manifold;

/**
 * A spectral density (offset + λ)^(−d/2 − α) on a manifold, with what decides where its field
 * exists.
 */
public record PowerLaw(Manifold manifold, Family family, Decay decay) {
  public static final String HURST = "hurst";

  /** The paper's three fields. */
  public enum Family {
    RIESZ("The Riesz field"),
    STATIONARY("The stationary Riesz field"),
    BESSEL("The Bessel field");

    public final String title;

    Family(String title) {
      this.title = title;
    }
  }

  public static PowerLaw of(Manifold manifold, Family family) {
    return new PowerLaw(manifold, family, Decay.of(manifold));
  }

  public double offset() {
    return family == Family.BESSEL ? 1 : 0;
  }

  public boolean isPinned() {
    return family == Family.RIESZ;
  }

  /** Whether the lowest level is a constant, of infinite weight, that pinning removes. */
  public boolean dropsConstant() {
    return isPinned() && decay.isClosed();
  }

  public double exponent(double hurst) {
    return manifold.dimension() / 2.0 + hurst;
  }

  /** The density at one Hurst index, which is its only parameter. */
  public SpectralDensity at(double hurst) {
    return new SpectralDensity() {
      @Override
      public double log(double eigenvalue) {
        return -exponent(hurst) * Math.log(offset() + eigenvalue);
      }

      @Override
      public double logDerivative(String parameter, double eigenvalue) {
        return -hurst * Math.log(offset() + eigenvalue);
      }
    };
  }

  /** The power q at which what multiplies t^(d/2 + α − 1) in the covariance's integral falls. */
  public double tailPower() {
    return switch (family) {
      case RIESZ -> decay.incrementPower();
      case STATIONARY -> decay.power();
      case BESSEL -> Double.POSITIVE_INFINITY;
    };
  }

  /** The integral converges if d/2 + α &lt; q (Gelbaum, Theorems 3.3, 3.4, 3.9 and 4.1). */
  public double hurstLimit() {
    return isPinned() && Pinning.breaksFlows(manifold)
        ? 0
        : Math.max(0, Math.min(1, tailPower() - manifold.dimension() / 2.0));
  }

  /** Fails unless the field exists. The message names α only if some other would do. */
  public void requireExistence(double hurst) {
    if (hurst >= hurstLimit()) {
      if (isPinned()) {
        Pinning.require(manifold, family.title);
      }
      String limit = Numbers.brief(hurstLimit());
      throw new BeltramiException(
          family.title
              + " does not exist on "
              + manifold
              + (hurstLimit() > 0 ? " for hurst = " + Numbers.brief(hurst) : "")
              + ": "
              + obstacle()
              + ". Use "
              + (hurstLimit() > 0 ? "a Hurst index below " + limit + ", or " : "")
              + remedy()
              + "Bessel, which exists everywhere.");
    }
  }

  private String obstacle() {
    if (isPinned() && decay.isDisconnected()) {
      return "it is not connected, or for another reason has a zero eigenvalue whose eigenfunction is not constant, as a normalised graph has if its degrees differ. Subtracting the value at the origin does not remove that term, so the variance is infinite";
    } else if (decay.power() == 0) {
      return "zero is an eigenvalue, so the heat kernel does not decay and the variance is infinite";
    }
    return (isPinned()
            ? "the increments of the heat kernel decay"
            : "the spectrum reaches down to zero, and the heat kernel decays")
        + " only as t^−"
        + Numbers.brief(tailPower())
        + ", so the variance is infinite unless d/2 + α < "
        + Numbers.brief(tailPower())
        + ", where d = "
        + manifold.dimension();
  }

  private String remedy() {
    double pinned = new PowerLaw(manifold, Family.RIESZ, decay).hurstLimit();
    if (decay.isDisconnected() && !Pinning.breaksFlows(manifold)) {
      return Pinning.withFactors(manifold).anyMatch(Decay::hasUnequalMasses)
          ? "Riesz on a connected graph that is not normalised, or "
          : "Riesz on one component, such as a mesh's largestComponent(), or ";
    }
    return pinned > hurstLimit()
        ? "Riesz, which is pinned at an origin"
            + (pinned < 1 ? " and needs α < " + Numbers.brief(pinned) : "")
            + ", or "
        : "";
  }
}
