package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.acquisition.PlannedMeasurements.Effect;
import dev.beltrami.inference.internal.likelihood.StandardNormal;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * log E max(0, f − incumbent). A point that has been chosen is taken to be measured at its
 * posterior mean, which lowers the variances near it and may raise the incumbent.
 */
public final class ExpectedImprovement implements Criterion {
  private final PlannedMeasurements planned;
  private final Function<Points, double[]> mean;
  private double incumbent;

  /** The mean and the incumbent are those of a field that is to be maximised. */
  public ExpectedImprovement(Belief belief, Function<Points, double[]> mean, double incumbent) {
    planned = new PlannedMeasurements(belief);
    this.mean = mean;
    this.incumbent = incumbent;
  }

  @Override
  public Supplier<double[]> scores(Points points) {
    double[] means = mean.apply(points);
    Effect effect = planned.effectAt(points);
    return () -> {
      double[] variances = effect.remaining();
      return IntStream.range(0, means.length)
          .mapToDouble(point -> logarithm(means[point] - incumbent, variances[point]))
          .toArray();
    };
  }

  private static double logarithm(double gain, double variance) {
    double deviation = Math.sqrt(variance);
    return Double.isFinite(gain / deviation)
        ? Math.log(deviation) + StandardNormal.logExpectedPositivePart(gain / deviation)
        : Math.log(Math.max(0, gain));
  }

  @Override
  public void choose(Points point) {
    planned.add(point);
    incumbent = Math.max(incumbent, mean.apply(point)[0]);
  }
}
