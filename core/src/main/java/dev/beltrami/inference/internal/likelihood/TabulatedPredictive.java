package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.internal.lazy.Memoized;
import java.util.function.Supplier;

/** A predictive distribution without closed forms, whose density is tabulated on first use. */
final class TabulatedPredictive implements Predictive {
  private final CurveConditional conditional;
  private final double latentMean;
  private final double latentVariance;
  private final Supplier<DensityTable> table;

  TabulatedPredictive(CurveConditional conditional, double latentMean, double latentVariance) {
    this.conditional = conditional;
    this.latentMean = latentMean;
    this.latentVariance = latentVariance;
    table =
        new Memoized<>(
            () -> new DensityTable(conditional.density(latentMean, latentVariance), 0.5));
  }

  @Override
  public double mean() {
    return conditional.mean(latentMean, latentVariance);
  }

  @Override
  public double variance() {
    return conditional.variance(latentMean, latentVariance);
  }

  @Override
  public double logDensity(double y) {
    return conditional.logAverage(y, latentMean, latentVariance);
  }

  @Override
  public double below(double y) {
    return switch (conditional.support()) {
      case COUNTS, BINARY -> atMost(Math.ceil(y) - 1);
      case ZERO_OR_POSITIVE -> y == 0 ? 0 : atMost(y);
      case REAL, POSITIVE, UNIT_INTERVAL -> atMost(y);
    };
  }

  @Override
  public double atMost(double y) {
    return table.get().atMost(y);
  }

  @Override
  public double above(double y) {
    return table.get().above(y);
  }

  @Override
  public double quantile(double probability) {
    return table.get().quantile(probability);
  }

  @Override
  public double crps(double y) {
    return Double.isInfinite(y) ? Double.POSITIVE_INFINITY : table.get().crps(y);
  }
}
