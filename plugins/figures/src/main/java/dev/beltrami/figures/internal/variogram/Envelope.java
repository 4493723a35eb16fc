package dev.beltrami.figures.internal.variogram;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.variogram.PairSampler.Pair;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How far an empirical variogram strays by chance, from data sets that are simulated from the
 * model. One realisation of a field can lie far from its expectation, however many points it has.
 */
final class Envelope {
  /** Another data set lies between the least and the greatest of so many with probability 0.95. */
  private static final int SIMULATIONS = 39;

  /** For each observation that is in a pair, its value in each simulation. */
  private final double[][] simulated;

  /** Empty if the kernel cannot be sampled. */
  static Optional<Envelope> simulate(
      Kernel kernel, Points points, double[] noise, List<Pair> pairs) {
    try {
      return Optional.of(new Envelope(kernel, points, noise, pairs));
    } catch (BeltramiException | UnsupportedOperationException failure) {
      Notices.post(
          "The variogram has no band, because the kernel cannot be sampled to simulate data: "
              + Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
      return Optional.empty();
    }
  }

  private Envelope(Kernel kernel, Points points, double[] noise, List<Pair> pairs) {
    boolean[] paired = new boolean[points.size()];
    for (Pair pair : pairs) {
      paired[pair.one()] = true;
      paired[pair.other()] = true;
    }
    int[] used = IntStream.range(0, paired.length).filter(point -> paired[point]).toArray();
    // A seed that a user's own simulated data are unlikely to share.
    long seed = 982_451_653;
    double[][] fields = Gp.prior(kernel).samples(SIMULATIONS, seed).at(points.select(used));
    SplittableRandom random = new SplittableRandom(seed);
    simulated = new double[points.size()][];
    for (int index = 0; index < used.length; index++) {
      double[] values = new double[SIMULATIONS];
      for (int simulation = 0; simulation < SIMULATIONS; simulation++) {
        values[simulation] =
            fields[simulation][index] + Math.sqrt(noise[used[index]]) * random.nextGaussian();
      }
      simulated[used[index]] = values;
    }
  }

  /** The range of the simulated semivariances of some of the pairs. */
  Range of(List<Pair> pairs) {
    Work.checkInterrupt();
    double[] sums = new double[SIMULATIONS];
    for (Pair pair : pairs) {
      for (int simulation = 0; simulation < SIMULATIONS; simulation++) {
        double difference = simulated[pair.one()][simulation] - simulated[pair.other()][simulation];
        sums[simulation] += difference * difference;
      }
    }
    return Range.of(Arrays.stream(sums).map(sum -> sum / (2 * pairs.size())).toArray());
  }
}
