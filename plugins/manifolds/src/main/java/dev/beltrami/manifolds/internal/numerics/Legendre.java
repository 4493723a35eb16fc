package dev.beltrami.manifolds.internal.numerics;

import org.hipparchus.special.Gamma;

/**
 * One Legendre polynomial, to about 1e-9 of its size, at a cost that on average ignores its degree.
 */
public final class Legendre {
  /** Stieltjes's series in 1 / (ℓ sin θ) is used where that product is above this. */
  private static final double FAR = 20;

  private static final int TERMS = 7;

  private final int degree;
  private final double[] coefficients = new double[TERMS];

  public Legendre(int degree) {
    this.degree = degree;
    coefficients[0] =
        2
            / Math.sqrt(Math.PI)
            * Math.exp(Gamma.logGamma(degree + 1) - Gamma.logGamma(degree + 1.5));
    for (int term = 1; term < TERMS; term++) {
      coefficients[term] =
          coefficients[term - 1] * (term - 0.5) * (term - 0.5) / (term * (degree + term + 0.5));
    }
  }

  /** Sets the value and the derivative at u = cos θ, for a degree of at least 1. */
  public void evaluate(double u, double[] jet) {
    double sineSquare = (1 - u) * (1 + u);
    if (sineSquare * degree * degree > FAR * FAR) {
      series(u, Math.sqrt(sineSquare), jet);
      return;
    }
    double before = 1;
    double value = u;
    double slope = 1;
    for (int next = 2; next <= degree; next++) {
      slope = u * slope + next * value;
      double after = u * value + (1 - 1.0 / next) * (u * value - before);
      before = value;
      value = after;
    }
    jet[0] = value;
    jet[1] = slope;
  }

  /** The real part of exp(iℓθ) Σ cₘ w^(m + ½), where w = (1 − i cot θ) / 2. */
  private void series(double u, double sine, double[] jet) {
    double cotangent = u / sine;
    // The sum S of cₘ wᵐ, and the sum T of (m + ½) cₘ wᵐ.
    double sumReal = 0;
    double sumImaginary = 0;
    double weightedReal = 0;
    double weightedImaginary = 0;
    for (int term = TERMS - 1; term >= 0; term--) {
      double turned = (sumReal + cotangent * sumImaginary) / 2;
      sumImaginary = (sumImaginary - cotangent * sumReal) / 2;
      sumReal = turned + coefficients[term];
      turned = (weightedReal + cotangent * weightedImaginary) / 2;
      weightedImaginary = (weightedImaginary - cotangent * weightedReal) / 2;
      weightedReal = turned + (term + 0.5) * coefficients[term];
    }
    // From √w, multiplying by exp(iθ) to the power of each bit of ℓ.
    double scale = 0.5 / Math.sqrt(sine * (1 + sine));
    double real = (1 + sine) * scale;
    double imaginary = -u * scale;
    double powerReal = u;
    double powerImaginary = sine;
    for (int bits = degree; bits > 0; bits >>= 1) {
      if ((bits & 1) != 0) {
        double turned = real * powerReal - imaginary * powerImaginary;
        imaginary = real * powerImaginary + imaginary * powerReal;
        real = turned;
      }
      double squared = (powerReal - powerImaginary) * (powerReal + powerImaginary);
      powerImaginary *= 2 * powerReal;
      powerReal = squared;
    }
    jet[0] = real * sumReal - imaginary * sumImaginary;
    // The derivative in θ has iℓS + (i − cot θ) T for S.
    double slopeReal = -degree * sumImaginary - weightedImaginary - cotangent * weightedReal;
    double slopeImaginary = degree * sumReal + weightedReal - cotangent * weightedImaginary;
    jet[1] = (imaginary * slopeImaginary - real * slopeReal) / sine;
  }
}
