package dev.beltrami.manifolds.internal.numerics;

import java.util.Arrays;

/** The function Σ weight × exp(−s / 2t) of half a squared distance s. Times ascend. */
public final class GaussianSum implements RadialTable.Source {
  /** Beyond s = REACH × t a Gaussian and its derivatives are below rounding. */
  public static final double REACH = 90;

  /**
   * Within a sixteenth of its centre, term k of a Gaussian's Taylor series is below 16⁻ᵏ of its
   * weight, whatever the time.
   */
  private static final int TERMS = 13;

  private final double[] times;
  private final double[] weights;

  public GaussianSum(double[] times, double[] weights) {
    this.times = times;
    this.weights = weights;
  }

  /** The fastest way to many values. A table repays its cost only for several times. */
  public RadialFunction function() {
    return times.length > 1 ? new RadialTable(this, 0) : this::at;
  }

  private double at(int order, double s) {
    double sum = 0;
    for (int node = times.length - 1; node >= 0 && s < REACH * times[node]; node--) {
      sum += term(node, order, s);
    }
    return sum;
  }

  private double term(int node, int order, double s) {
    double rate = -0.5 / times[node];
    return weights[node] * (order == 0 ? 1 : order == 1 ? rate : rate * rate) * Math.exp(rate * s);
  }

  /** The arguments of a table's cell are close enough for one exponential of each time to do. */
  @Override
  public double[] evaluate(int order, double[] arguments) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double s : arguments) {
      least = Math.min(least, s);
      most = Math.max(most, s);
    }
    double centre = (least + most) / 2;
    double radius = (most - least) / 2;
    double[] values = new double[arguments.length];
    if (!(radius > 0 && 16 * radius <= centre)) {
      Arrays.setAll(values, index -> at(order, arguments[index]));
      return values;
    }
    double[] moments = new double[TERMS];
    for (int node = times.length - 1; node >= 0 && least < REACH * times[node]; node--) {
      double step = -0.5 * radius / times[node];
      double term = term(node, order, centre);
      for (int power = 0; power < TERMS; power++) {
        moments[power] += term;
        term *= step;
      }
    }
    double factorial = 1;
    for (int power = 1; power < TERMS; power++) {
      factorial *= power;
      moments[power] /= factorial;
    }
    for (int index = 0; index < values.length; index++) {
      double offset = (arguments[index] - centre) / radius;
      for (int power = TERMS - 1; power >= 0; power--) {
        values[index] = values[index] * offset + moments[power];
      }
    }
    return values;
  }
}
