package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.ObservedData;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The jitter at each probe of the sites: a fraction of its typical prior variance. It is added to
 * the noise, so that the evidence depends on the noise however small that is.
 */
record JitterFloor(DistinctPoints sites, Kernel kernel, double fraction) {
  private static final int SAMPLE = 32;

  /** The result for the least fraction, from a first one up, at which no group is singular. */
  static <T> T leastThatWorks(
      DistinctPoints sites, Kernel kernel, double first, Function<JitterFloor, T> attempt) {
    for (double fraction = first;
        fraction < 2 * FactoredGram.MOST_JITTER;
        fraction = Math.max(FactoredGram.LEAST_JITTER, 10 * fraction)) {
      try {
        return attempt.apply(new JitterFloor(sites, kernel, fraction));
      } catch (GroupFactor.SingularGroup singular) {
        // The next fraction may do.
      }
    }
    throw singular(kernel);
  }

  static BeltramiException singular(Kernel kernel) {
    return new BeltramiException(
        "The covariance of some neighbouring observations is not positive definite, even with jitter. The kernel is %s. Give the observations more noise, or use a rougher kernel."
            .formatted(kernel));
  }

  /** For each row of the sites, the floor under a kernel, or its derivative given the kernel's. */
  IntToDoubleFunction of(@Nullable Covariance covariance) {
    double[] floors =
        sites.probes.stream()
            .map(
                probe ->
                    probe.at(
                        probe.points().select(ObservedData.evenly(probe.points().size(), SAMPLE))))
            .mapToDouble(
                some ->
                    covariance == null
                        ? 0
                        : fraction * Arrays.stream(covariance.diagonal(some)).average().orElse(0))
            .toArray();
    return row -> floors[sites.probeOfRow(row)];
  }

  double[] ofRows(Covariance covariance) {
    return IntStream.range(0, sites.rows()).mapToDouble(of(covariance)).toArray();
  }
}
