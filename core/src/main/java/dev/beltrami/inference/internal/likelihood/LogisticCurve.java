package dev.beltrami.inference.internal.likelihood;

/**
 * The curve of a successes and b failures whose log odds are f plus a constant: that of the
 * binomial and negative binomial likelihoods. With n = a + b, p = a / n and q = b / n, it is top −
 * n log(q·exp(−pδ) + p·exp(qδ)).
 */
final class LogisticCurve extends ConcaveCurve {
  private final double trials;
  private final double p;
  private final double q;
  private final double top;

  /**
   * For positive a and b, which need not be whole.
   *
   * @param best the value of eᶠ at which the odds are a / b
   * @param logFactor what to add to the binomial log probability
   */
  LogisticCurve(double successes, double failures, double best, double logFactor) {
    super(best);
    trials = successes + failures;
    p = successes / trials;
    q = failures / trials;
    top =
        logFactor
            + Deviances.stirlingError(trials)
            - Deviances.stirlingError(successes)
            - Deviances.stirlingError(failures)
            - (Deviances.LOG_TWO_PI + Math.log(successes * q)) / 2;
  }

  /**
   * The curve of trials that all end alike: −trials · log(1 + exp(sign · (f − even))).
   *
   * @param sign 1 for failures, and −1 for successes
   */
  static ConcaveCurve ofOneOutcome(double trials, double even, int sign) {
    // The centre is where the curve begins to fall.
    double pole = sign * Math.log(Math.max(1, trials));
    return new ConcaveCurve(even - pole, 0) {
      @Override
      double at(double offset) {
        double x = sign * (offset - pole);
        return -trials * (Math.max(x, 0) + Deviances.log1p(Math.exp(-Math.abs(x))));
      }

      @Override
      Expectation around(double offset, double variance) {
        double value = 0;
        double first = 0;
        double second = 0;
        NormalRule rule = rule(offset, variance, pole, trials);
        for (int node = 0; node < rule.points.length; node++) {
          double x = sign * (rule.points[node] - pole);
          double small = Math.exp(-Math.abs(x));
          double likelier = 1 / (1 + small);
          value += rule.weights[node] * (Math.max(x, 0) + Deviances.log1p(small));
          first += rule.weights[node] * (x > 0 ? likelier : small * likelier);
          second += rule.weights[node] * small * likelier * likelier;
        }
        return Expectation.of(-trials * value, -sign * trials * first, -trials * second / 2);
      }
    };
  }

  /** The logistic function has poles at ±iπ. Many trials give weight to the normal's far tail. */
  static NormalRule rule(double mean, double variance, double pole, double trials) {
    if (variance == 0) {
      return NormalRule.at(mean);
    }
    double reach = trials <= 1 ? 7.7 : Math.sqrt(60 + 2 * Math.log(trials));
    return NormalRule.of(mean, Math.sqrt(variance), pole, Math.PI, reach);
  }

  @Override
  double at(double offset) {
    if (Math.abs(offset) > 600) {
      return top
          - trials
              * (offset > 0
                  ? q * offset - Deviances.log1p(q / p)
                  : -p * offset - Deviances.log1p(p / q));
    }
    return top
        - trials
            * Deviances.log1p(
                q * Deviances.expRemainder(-p * offset) + p * Deviances.expRemainder(q * offset));
  }

  @Override
  Expectation around(double offset, double variance) {
    double value = 0;
    double first = 0;
    double second = 0;
    NormalRule rule = rule(offset, variance, Math.log(q / p), trials);
    for (int node = 0; node < rule.points.length; node++) {
      double point = rule.points[node];
      double small = Math.exp(-Math.abs(point));
      double change = small < 0.9 ? 1 - small : -Deviances.expm1(-Math.abs(point));
      double inverse = 1 / (point > 0 ? p + q * small : q + p * small);
      value += rule.weights[node] * (at(point) - top);
      first += rule.weights[node] * Math.copySign(change, point) * inverse;
      second += rule.weights[node] * (small * inverse) * inverse;
    }
    double information = trials * p * q;
    return Expectation.of(top + value, -information * first, -information * second / 2);
  }
}
