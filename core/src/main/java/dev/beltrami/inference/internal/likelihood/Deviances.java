package dev.beltrami.inference.internal.likelihood;

import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/**
 * The pieces of a log density that is written as its greatest value less a deviance. Unlike y·f −
 * log y!, they do not cancel when y is large.
 */
final class Deviances {
  static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  private static final int STIRLING_FROM = 16;
  private static final double[] STIRLING_ERRORS =
      IntStream.range(0, STIRLING_FROM).mapToDouble(Deviances::smallStirlingError).toArray();

  private Deviances() {}

  /** eˣ − 1 − x. */
  static double expRemainder(double x) {
    if (Math.abs(x) > 0.1) {
      return Math.exp(x) - 1 - x;
    }
    double high =
        1 / 720.0 + x * (1 / 5040.0 + x * (1 / 40320.0 + x * (1 / 362880.0 + x / 3628800)));
    return x * x * (0.5 + x * (1 / 6.0 + x * (1 / 24.0 + x * (1 / 120.0 + x * high))));
  }

  /** eˣ − 1. Math.expm1 and Math.log1p are native calls in Java 17, and several times slower. */
  static double expm1(double x) {
    return Math.abs(x) > 0.1 ? Math.exp(x) - 1 : x + expRemainder(x);
  }

  /** log(1 + x) for x ≥ 0, with a correction for the rounding of the sum. */
  static double log1p(double x) {
    double sum = 1 + x;
    return x > 1 ? Math.log(sum) : Math.log(sum) + (x - (sum - 1)) / sum;
  }

  static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  /** log x! − log(√(2πx) (x / e)ˣ), for any x &gt; 0. */
  static double stirlingError(double x) {
    if (x < STIRLING_FROM) {
      return x == (int) x ? STIRLING_ERRORS[(int) x] : smallStirlingError(x);
    }
    double s = 1 / (x * x);
    return (1 / 12.0 - s * (1 / 360.0 - s * (1 / 1260.0 - s * (1 / 1680.0 - s / 1188)))) / x;
  }

  private static double smallStirlingError(double x) {
    return Gamma.logGamma(x + 1) - (x + 0.5) * Math.log(x) + x - LOG_TWO_PI / 2;
  }

  static boolean isCount(double y) {
    return y >= 0 && y == Math.rint(y) && Double.isFinite(y);
  }
}
