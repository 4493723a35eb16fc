package dev.beltrami.figures;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Posterior;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** How observations relate to the latent field, for any likelihood, a user's own included. */
final class LatentScale {
  private LatentScale() {}

  /**
   * Whether an observation is the field plus noise, and so can be drawn beside it. Counts are not.
   */
  static boolean holdsObservations(Posterior posterior) {
    Points data = posterior.observedPoints();
    if (isGaussian(posterior) || data.size() == 0) {
      return isGaussian(posterior);
    }
    Points some = data.range(0, Math.min(5, data.size()));
    double[] latent = posterior.mean(some);
    double[] deviation = posterior.standardDeviation(some);
    double[] observed = posterior.observationMean(some);
    // A likelihood without a formula for its mean has it by quadrature.
    return IntStream.range(0, some.size())
        .allMatch(
            point ->
                Math.abs(observed[point] - latent[point])
                    <= 1e-6 * (Math.abs(latent[point]) + deviation[point]));
  }

  private static boolean isGaussian(Posterior posterior) {
    return posterior.likelihood().equals(Likelihood.gaussian());
  }

  /** The variance of each observation about the field, if that is finite and can be had. */
  static Optional<double[]> noiseVariances(Posterior posterior) {
    double[] noise = posterior.observedNoise();
    if (isGaussian(posterior)) {
      return Optional.of(noise);
    } else if (Arrays.stream(noise).anyMatch(own -> own != posterior.noise())) {
      return Optional.empty();
    }
    Points data = posterior.observedPoints();
    Points at = posterior.likelihood().columns().isEmpty() ? data.select(0) : data;
    double[] total = posterior.observationVariance(at);
    double[] latent = posterior.variance(at);
    Arrays.setAll(noise, point -> total[point % at.size()] - latent[point % at.size()]);
    return Arrays.stream(noise).allMatch(Double::isFinite) ? Optional.of(noise) : Optional.empty();
  }
}
