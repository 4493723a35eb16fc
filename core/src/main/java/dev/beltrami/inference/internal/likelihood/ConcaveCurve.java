package dev.beltrami.inference.internal.likelihood;

/**
 * A concave curve, written in the offset δ of f from a centre near its top. A count of 1e14 has a
 * curve 1e-7 wide, which f itself would resolve to seven digits only.
 */
abstract class ConcaveCurve implements LikelihoodCurve {
  private final double centre;

  /** What rounding left out of the centre. */
  private final double remainder;

  ConcaveCurve(double centre, double remainder) {
    this.centre = centre;
    this.remainder = remainder;
  }

  /** With its centre at the logarithm of a number. */
  ConcaveCurve(double number) {
    centre = Math.log(number);
    remainder = Math.abs(centre) < 700 ? Math.fma(number, Math.exp(-centre), -1) : 0;
  }

  abstract double at(double offset);

  /** The expectation over a normal offset. With no variance it gives the curve's derivatives. */
  abstract Expectation around(double offset, double variance);

  private double offset(double f) {
    return (f - centre) - remainder;
  }

  @Override
  public final double logDensity(double f) {
    return at(offset(f));
  }

  @Override
  public final Expectation expectation(double mean, double variance) {
    return around(offset(mean), variance);
  }

  /** By the trapezoid rule, outwards from the integrand's mode. */
  @Override
  public final double logAverage(double mean, double variance) {
    double prior = offset(mean);
    if (variance < 1e-200) {
      return at(prior);
    }
    ProductMode mode = mode(prior, variance);
    double gap = mode.offset - prior;
    double top = mode.value - gap * gap / (2 * variance);
    if (!(top > -1e10)) {
      // Rounding would swamp the sum, and exceeds the error of Laplace's approximation.
      return Double.isFinite(top) ? top - Math.log(mode.curvature * variance) / 2 : top;
    }
    // The step suits both a normal of this curvature and exp(−eᶠ), analytic for |Im f| < π / 2.
    double step = 1 / Math.sqrt(1.7 * mode.curvature + 7);
    double sum = 1;
    for (int side = -1; side <= 1; side += 2) {
      double term = 1;
      for (int node = side; term > 1e-12 * sum; node += side) {
        double move = node * step;
        term = Math.exp(at(mode.offset + move) - mode.value - move * (gap + move / 2) / variance);
        sum += term;
      }
    }
    return top + Math.log(sum * step / Math.sqrt(2 * Math.PI * variance));
  }

  /** The curve's value at the mode of curve × normal, and the curvature of that product's log. */
  private record ProductMode(double offset, double value, double curvature) {}

  /** Newton's method, with bisection where it is slow, to a tenth of the integrand's width. */
  private ProductMode mode(double prior, double variance) {
    double offset = prior / (1 - 2 * around(0, 0).inVariance() * variance);
    double low = Math.min(prior, 0) - 1e4;
    double high = Math.max(prior, 0) + 1e4;
    double lastStep = high - low;
    while (true) {
      Expectation here = around(offset, 0);
      double derivative = here.inMean() - (offset - prior) / variance;
      double curvature = 1 / variance - 2 * here.inVariance();
      // The curvature is at least 1 / variance, which bounds the distance to the mode.
      if (derivative > 0) {
        low = offset;
        high = Math.min(high, offset + 2 * variance * derivative);
      } else {
        high = offset;
        low = Math.max(low, offset + 2 * variance * derivative);
      }
      double step = derivative / curvature;
      boolean found = step * derivative < 0.01;
      if (!(offset + step > low && offset + step < high && Math.abs(step) < 0.7 * lastStep)) {
        step = (low + high) / 2 - offset;
      }
      if (found || !(offset + step > low && offset + step < high)) {
        return new ProductMode(offset, here.value(), curvature);
      }
      offset += step;
      lastStep = Math.abs(step);
    }
  }
}
