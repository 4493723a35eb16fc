package dev.beltrami.manifolds.internal.product;

import dev.beltrami.manifolds.internal.numerics.GaussianSum;
import dev.beltrami.manifolds.internal.numerics.RadialTerms;

/** The terms (plain + sloped × ∂/∂ log t) exp(−s / 2t) of a mixture on lines. Times ascend. */
final class GaussianTerms implements RadialTerms {
  private final double[] times;
  private final double[] plain;
  private final double[] sloped;

  GaussianTerms(double[] times, double[] plain, double[] sloped) {
    this.times = times;
    this.plain = plain.clone();
    this.sloped = sloped.clone();
  }

  @Override
  public int countAt(double s) {
    int count = 0;
    while (count < times.length && s < GaussianSum.REACH * times[times.length - 1 - count]) {
      count++;
    }
    return count;
  }

  @Override
  public double[] each(int order, double s, int count) {
    double[] values = new double[count];
    for (int index = 0; index < count; index++) {
      int node = times.length - 1 - index;
      double rate = -0.5 / times[node];
      values[index] =
          (plain[node] - sloped[node] * (rate * s + order))
              * (order == 0 ? 1 : order == 1 ? rate : rate * rate)
              * Math.exp(rate * s);
    }
    return values;
  }
}
