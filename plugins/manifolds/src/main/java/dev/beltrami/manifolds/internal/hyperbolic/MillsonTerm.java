package dev.beltrami.manifolds.internal.hyperbolic;

/**
 * The heat kernel of H²ᵐ⁺¹ at one time, up to a factor. By Millson's recursion it is the derivative
 * of order m of f = exp(−r² / 4t) in s = cosh r − 1. The term is {@code plain} times that, plus
 * {@code inLogTime} times its derivative in log t.
 *
 * <p>The derivatives come from the Taylor series of f(s − unit × δ) in δ. All its coefficients are
 * positive, so nothing cancels in any dimension, as it does in the closed forms.
 */
record MillsonTerm(int m, double time, double plain, double inLogTime) {

  /** A step in s that keeps the Taylor coefficient of order m in range at every time. */
  double unit() {
    return 2 / (1 + Math.E / (time * m));
  }

  /** The derivative in s of this order, from 0 to 2. */
  double at(int order, double s) {
    return at(order, Math.pow(PoincareBall.distance(s), 2), ratioSeries(m + order, s));
  }

  /** The same, given r² and {@link #ratioSeries}, which all times share. */
  double at(int order, double square, double[] ratio) {
    int last = m + order;
    double unit = unit();
    // The series of the derivative of log f in δ, and from it that of f.
    double[] rates = new double[last];
    double power = unit / (2 * time);
    double[] series = new double[last + 1];
    series[0] = Math.exp(-square / (4 * time));
    for (int k = 1; k <= last; k++) {
      rates[k - 1] = power * ratio[k - 1];
      power *= unit / 2;
      for (int j = 1; j <= k; j++) {
        series[k] += rates[j - 1] * series[k - j];
      }
      series[k] /= k;
    }
    // The derivative of f in log t is −f log f.
    double value = (plain + inLogTime * square / (4 * time)) * series[last];
    for (int j = 1; j <= last; j++) {
      value -= inLogTime * rates[j - 1] * series[last - j] / j;
    }
    for (int k = m + 1; k <= last; k++) {
      value *= -k / unit;
    }
    return value;
  }

  /**
   * So many Taylor coefficients in δ of q(s − 2δ), where q = r / sinh r. The equation s (s + 2) q′
   * + (1 + s) q = 1 gives a recurrence, which is stable upwards only if s is large.
   */
  static double[] ratioSeries(int count, double s) {
    double[] series = new double[count];
    double sinhSquare = s * (s + 2);
    series[0] = s == 0 ? 1 : PoincareBall.distance(s) / Math.sqrt(sinhSquare);
    double errorGrowth = Math.log1p(2 / s);
    if ((count - 1) * errorGrowth < 3) {
      for (int k = 1; k < count; k++) {
        double earlier = k == 1 ? 2 : 4 * (k - 1) * series[k - 2];
        series[k] = (2 * (2 * k - 1) * (1 + s) * series[k - 1] - earlier) / (k * sinhSquare);
      }
    } else if (count > 1) {
      // Miller's algorithm: the quotients of successive coefficients, from far above.
      double quotient = 0;
      for (int k = count + (int) (38 / errorGrowth); k > 0; k--) {
        quotient = 4 * k / (2 * (2 * k + 1) * (1 + s) - (k + 1) * sinhSquare * quotient);
        if (k < count) {
          series[k] = quotient;
        }
      }
      for (int k = 1; k < count; k++) {
        series[k] *= series[k - 1];
      }
    }
    return series;
  }
}
