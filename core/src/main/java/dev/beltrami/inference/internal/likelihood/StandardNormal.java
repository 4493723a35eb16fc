package dev.beltrami.inference.internal.likelihood;

/** The standard normal distribution, with full relative precision in its tails. */
public final class StandardNormal {
  private static final int STEPS_PER_UNIT = 8;
  private static final int TABLE_END = 16;

  /** Mills' ratio R = tail / density at multiples of 1/8. */
  private static final double[] RATIOS = new double[STEPS_PER_UNIT * TABLE_END + 1];

  static {
    // R′ = xR − 1 is stable towards zero.
    RATIOS[RATIOS.length - 1] = continuedFraction(TABLE_END);
    for (int knot = RATIOS.length - 1; knot > 0; knot--) {
      RATIOS[knot - 1] = taylor(knot, -1.0 / STEPS_PER_UNIT, 24);
    }
  }

  private StandardNormal() {}

  private static double continuedFraction(double x) {
    return 1 / denominator(x, 1);
  }

  /** x + first / (x + (first + 1) / (x + …)). */
  private static double denominator(double x, int first) {
    double denominator = x;
    for (int depth = 12; depth >= first; depth--) {
      denominator = x + depth / denominator;
    }
    return denominator;
  }

  private static double taylor(int knot, double step, int terms) {
    double x = (double) knot / STEPS_PER_UNIT;
    double previous = RATIOS[knot];
    double term = (x * previous - 1) * step;
    double sum = previous + term;
    for (int order = 2; order < terms; order++) {
      double next = (x * term + previous * step) * (step / order);
      previous = term;
      term = next;
      sum += term;
    }
    return sum;
  }

  private static double millsRatio(double x) {
    if (x > TABLE_END) {
      return continuedFraction(x);
    }
    int knot = (int) (x * STEPS_PER_UNIT + 0.5);
    return taylor(knot, x - (double) knot / STEPS_PER_UNIT, 10);
  }

  static double logDensity(double z) {
    return -(Deviances.LOG_TWO_PI + z * z) / 2;
  }

  static double density(double z) {
    return Math.exp(logDensity(z));
  }

  /** P(Z &gt; z). */
  static double above(double z) {
    return z < 0 ? 1 - above(-z) : density(z) * millsRatio(z);
  }

  /** log E max(0, z + Z), which stays accurate where the expectation itself underflows. */
  public static double logExpectedPositivePart(double z) {
    if (z > 0) {
      return Math.log(z + Math.exp(logExpectedPositivePart(-z)));
    }
    if (-z <= TABLE_END) {
      return logDensity(z) + Math.log1p(z * millsRatio(-z));
    }
    // With x = −z the ratio is R = 1 / (x + 1 / t), so 1 − xR = R / t, and nothing cancels.
    return logDensity(z) + Math.log(millsRatio(-z)) - Math.log(denominator(-z, 2));
  }

  /** By Newton's method on the logarithm of the tail, which is concave. */
  public static double quantile(double probability) {
    if (probability >= 0.5) {
      return probability == 0.5 ? 0 : -quantile(1 - probability);
    }
    double target = Math.log(probability);
    double z = Math.sqrt(-2 * Math.log(2 * probability));
    for (double step = 1; Math.abs(step) > 1e-9 && Double.isFinite(z); z += step) {
      double ratio = millsRatio(Math.abs(z));
      step = (logDensity(z) + Math.log(ratio) - target) * ratio;
    }
    return -z;
  }

  /** E |gap + deviation · Z| − E |deviation · Z|. */
  static double addedDistance(double gap, double deviation) {
    double z = Math.abs(gap) / deviation;
    return Math.abs(gap) * (1 - 2 * above(z))
        + Math.sqrt(2 / Math.PI) * deviation * Deviances.expm1(-z * z / 2);
  }
}
