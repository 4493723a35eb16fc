package dev.beltrami.inference.internal.likelihood;

/**
 * The curves of the Poisson, gamma and Tweedie likelihoods: top − A·r(aδ) − B·r(−bδ), where δ = f −
 * log y and r(x) = eˣ − 1 − x. Their expectations have closed forms.
 */
final class ExponentialCurve extends ConcaveCurve {
  /** weight · r(rate · δ). */
  record Exponential(double weight, double rate) {}

  private final double top;
  private final Exponential[] terms;

  ExponentialCurve(double y, double top, Exponential... terms) {
    super(y);
    this.top = top;
    this.terms = terms;
  }

  /** The curve of a zero, −exp(rate · (f − centre)), which has no top. */
  static ConcaveCurve ofZero(double centre, double rate) {
    return new ConcaveCurve(centre, 0) {
      @Override
      double at(double offset) {
        return -Math.exp(rate * offset);
      }

      @Override
      Expectation around(double offset, double variance) {
        double value = at(offset + rate * variance / 2);
        return Expectation.of(value, rate * value, rate * rate * value / 2);
      }
    };
  }

  @Override
  double at(double offset) {
    double value = top;
    for (Exponential term : terms) {
      value -= term.weight * Deviances.expRemainder(term.rate * offset);
    }
    return value;
  }

  @Override
  Expectation around(double offset, double variance) {
    double value = top;
    double inMean = 0;
    double inVariance = 0;
    for (Exponential term : terms) {
      double spread = term.rate * term.rate * variance / 2;
      double exponent = term.rate * offset + spread;
      value -= term.weight * (Deviances.expRemainder(exponent) + spread);
      // Both terms may overflow, with opposite signs.
      double growth = Math.min(term.weight * Deviances.expm1(exponent), Double.MAX_VALUE);
      inMean -= term.rate * growth;
      inVariance -= term.weight * term.rate * term.rate * Math.exp(exponent) / 2;
    }
    return Expectation.of(value, inMean, inVariance);
  }
}
