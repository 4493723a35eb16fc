package dev.beltrami.inference.internal.likelihood;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/**
 * A normal plus Student's t. It is a mixture of normals with variances v + scale² / τ, where τ is
 * gamma with shape and rate ν / 2. The mixture is summed by the trapezoid rule in log τ.
 *
 * @param mean the centre, which is the mean if ν &gt; 1
 */
record StudentPredictive(double mean, double latentVariance, double scale, double freedom)
    implements Predictive {
  /** Components lighter than e⁻³² are left out. */
  private static final double DEPTH = 32;

  /** The logarithms of the weights and of the standard deviations, which may overflow. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Mixture(double[] logWeights, double[] logDeviations) {
    double sum(DoubleBinaryOperator term) {
      double sum = 0;
      for (int part = 0; part < logWeights.length; part++) {
        sum += term.applyAsDouble(logWeights[part], logDeviations[part]);
      }
      return sum;
    }
  }

  /**
   * The components that matter at a gap from the centre.
   *
   * @param decay the rate at which the terms of the sum vanish as log τ falls
   */
  private Mixture mixture(double gap, double decay) {
    double shape = freedom / 2;
    double step = 1 / Math.sqrt(1.7 * shape + 9);
    double logScale = Math.log(scale);
    double logRatio = Math.log(Math.abs(gap)) - logScale - Math.log(freedom) / 2;
    double core = Math.sqrt(2 * DEPTH / shape);
    double lowest = -logOfSum(0, 2 * logRatio) - Math.min(core, 1) - Math.max(core, DEPTH / decay);
    double highest = Math.min(core, Math.log(2 + 2 * DEPTH / shape));
    int size = (int) Math.min(1e6, (highest - lowest) / step + 2);
    double logConstant =
        Math.log(step)
            + (Math.log(shape) - Deviances.LOG_TWO_PI) / 2
            - Deviances.stirlingError(shape);
    double logVariance = Math.log(latentVariance);
    Mixture mixture = new Mixture(new double[size], new double[size]);
    for (int part = 0; part < size; part++) {
      double logPrecision = highest - part * step;
      mixture.logWeights[part] = logConstant - shape * Deviances.expRemainder(logPrecision);
      mixture.logDeviations[part] = logOfSum(logVariance, 2 * logScale - logPrecision) / 2;
    }
    return mixture;
  }

  private static double logOfSum(double first, double second) {
    return Math.max(first, second) + Deviances.log1p(Math.exp(-Math.abs(first - second)));
  }

  @Override
  public double variance() {
    return freedom > 2
        ? latentVariance + scale * scale * freedom / (freedom - 2)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public double logDensity(double y) {
    if (Double.isInfinite(y)) {
      return Double.NEGATIVE_INFINITY;
    }
    double logGap = Math.log(Math.abs(y - mean));
    Mixture mixture = mixture(y - mean, freedom / 2);
    double[] terms = new double[mixture.logWeights.length];
    double top = Double.NEGATIVE_INFINITY;
    for (int part = 0; part < terms.length; part++) {
      double logDeviation = mixture.logDeviations[part];
      terms[part] =
          mixture.logWeights[part]
              - logDeviation
              + StandardNormal.logDensity(Math.exp(logGap - logDeviation));
      top = Math.max(top, terms[part]);
    }
    if (Double.isInfinite(top)) {
      return top;
    }
    double sum = 0;
    for (double term : terms) {
      sum += Math.exp(term - top);
    }
    return top + Math.log(sum);
  }

  /** P(Y − centre &gt; gap). */
  private double tail(double gap) {
    if (gap <= 0) {
      return gap == 0 ? 0.5 : 1 - tail(-gap);
    }
    if (Double.isInfinite(gap)) {
      return 0;
    }
    double logGap = Math.log(gap);
    return mixture(gap, freedom / 2)
        .sum(
            (logWeight, logDeviation) ->
                Math.exp(logWeight) * StandardNormal.above(Math.exp(logGap - logDeviation)));
  }

  @Override
  public double below(double y) {
    return atMost(y);
  }

  @Override
  public double atMost(double y) {
    return tail(mean - y);
  }

  @Override
  public double above(double y) {
    return tail(y - mean);
  }

  /** Newton's method on the log tail against the log gap, from a normal's quantile. */
  @Override
  public double quantile(double probability) {
    double target = Math.min(probability, 1 - probability);
    double gap = -StandardNormal.quantile(target) * Math.sqrt(latentVariance + scale * scale);
    StudentPredictive centred = new StudentPredictive(0, latentVariance, scale, freedom);
    double step = 1;
    for (int iteration = 0; iteration < 30 && Math.abs(step) > 1e-7; iteration++) {
      double logTail = Math.log(tail(gap));
      step = (logTail - Math.log(target)) * Math.exp(logTail - centred.logDensity(gap)) / gap;
      gap *= Math.exp(step);
    }
    if (!(Math.abs(step) <= 1e-7)) {
      gap =
          target == 0.5
              ? 0
              : Bisection.first(0, Double.POSITIVE_INFINITY, at -> tail(at) <= target);
    }
    return mean + Math.copySign(gap, probability - 0.5);
  }

  /**
   * The score at the centre, √(2/π) Σ wᵢwⱼ σᵢσⱼ / (σᵢ + σⱼ + √(σᵢ² + σⱼ²)), plus what the gap adds.
   * Both are finite for ν &gt; ½, though E |Y| is so only for ν &gt; 1.
   */
  @Override
  public double crps(double y) {
    if (freedom <= 0.5 || Double.isInfinite(y)) {
      return Double.POSITIVE_INFINITY;
    }
    Mixture mixture = mixture(0, Math.max(0.025, Math.min(freedom / 2, freedom - 0.5)));
    double[] weights = Arrays.stream(mixture.logWeights).map(Math::exp).toArray();
    double[] deviations = Arrays.stream(mixture.logDeviations).map(Math::exp).toArray();
    double sum = 0;
    for (int wide = 0; wide < weights.length; wide++) {
      double pairs = 0;
      for (int narrow = 0; narrow <= wide; narrow++) {
        double ratio = deviations[narrow] / deviations[wide];
        pairs +=
            (narrow == wide ? 1 : 2)
                * weights[narrow]
                * deviations[narrow]
                / (1 + ratio + Math.sqrt(1 + ratio * ratio));
      }
      sum +=
          weights[wide]
              * (Math.sqrt(2 / Math.PI) * pairs
                  + StandardNormal.addedDistance(y - mean, deviations[wide]));
    }
    return sum;
  }
}
