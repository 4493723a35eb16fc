package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.Work;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.likelihood.Predictive;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The variance of the Gaussian noise that would tell as much about the field as a likelihood. */
public final class WorkingNoise {
  private static final int QUANTILES = 200;

  /** The step of a derivative in f. It is used only where f is a pure number, as on a log scale. */
  private static final double STEP = 1e-4;

  private WorkingNoise() {}

  /**
   * The variance at each point.
   *
   * @param noise the model's parameter of that name
   * @param mean the posterior mean of the field
   */
  public static double[] at(
      Points z, ObservationModel likelihood, double noise, Function<Points, double[]> mean) {
    IntFunction<Conditional> laws = likelihood.at(z, point -> noise);
    double[] variances = new double[z.size()];
    if (likelihood.hasNoise()) {
      Arrays.fill(variances, likelihood.isGaussian() ? noise : ofContinuous(laws.apply(0), 0));
      return variances;
    }
    double[] means = mean.apply(z);
    Work.forRanges(
        variances.length,
        64,
        (from, to) -> {
          for (int point = from; point < to; point++) {
            variances[point] =
                likelihood.sharesUnit()
                    ? ofContinuous(laws.apply(point), means[point])
                    : linearised(laws.apply(point), means[point]);
          }
        });
    return variances;
  }

  /**
   * Var(y | f) / (dE y / df)², as in generalised linear models. In an exponential family it is one
   * over the Fisher information. It is infinite where an observation is certain, and says nothing.
   */
  private static double linearised(Conditional law, double f) {
    double derivative = (law.mean(f + STEP) - law.mean(f - STEP)) / (2 * STEP);
    double variance = law.predictive(f, 0).variance() / derivative / derivative;
    return variance > 0 ? variance : Double.POSITIVE_INFINITY;
  }

  /**
   * One over the Fisher information of a continuous y, whose variance need not be finite. The
   * squared derivative of the log density is averaged over quantiles.
   */
  private static double ofContinuous(Conditional law, double f) {
    Predictive outcomes = law.predictive(f, 0);
    double information =
        IntStream.range(0, QUANTILES)
            .mapToDouble(level -> outcomes.quantile((level + 0.5) / QUANTILES))
            .map(y -> Math.pow(law.expectation(y, f, 0).inMean(), 2))
            .average()
            .orElseThrow();
    return 1 / information;
  }
}
