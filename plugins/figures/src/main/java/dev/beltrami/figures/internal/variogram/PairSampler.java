package dev.beltrami.figures.internal.variogram;

import dev.beltrami.Work;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Draws pairs of observations, by their places alone and the same ones every time. It takes all the
 * pairs within groups of points, so that the kernel is evaluated in batches.
 */
final class PairSampler {
  /** The size of the group that is drawn from all the points. */
  private static final int SPREAD = 1000;

  private static final int MOST_NEIGHBOURHOODS = 120;
  private static final int NEIGHBOURS = 100;

  /**
   * Two observations, by their indices.
   *
   * @param distances one for each of the {@link #lengths}
   * @param empirical half the square of their difference
   * @param fitted its expectation: ½ (k(x, x) + k(z, z)) − k(x, z), and their mean noise
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Pair(
      int one,
      int other,
      double[] distances,
      double empirical,
      double fitted,
      double correlation) {}

  /**
   * A length of the kernel for each way in which it measures distance, such as one in space and one
   * in time. Empty if the manifold's own distance serves.
   */
  final List<Parameter> lengths;

  private final Kernel kernel;
  private final Points points;
  private final double[] values;
  private final double[] noise;
  private final SplittableRandom random = new SplittableRandom(0);

  PairSampler(Kernel kernel, Points points, double[] values, double[] noise) {
    this.kernel = kernel;
    this.points = points;
    this.values = values;
    this.noise = noise;
    lengths =
        unlikeLengths(
            kernel, points.select(draw(IntStream.range(0, values.length).toArray(), 30, random)));
  }

  private static List<Parameter> unlikeLengths(Kernel kernel, Points probe) {
    List<double[]> seen = new ArrayList<>(List.of(probe.manifold().distances(probe, probe).data));
    List<Parameter> unlike = new ArrayList<>();
    for (Parameter parameter : kernel.parameters()) {
      if (parameter.kind() == Parameter.Kind.LENGTH) {
        double[] distances = kernel.distances(parameter.name(), probe, probe).data;
        if (Arrays.stream(distances).anyMatch(distance -> distance > 0)
            && seen.stream().noneMatch(other -> Arrays.equals(other, distances))) {
          seen.add(distances);
          unlike.add(parameter);
        }
      }
    }
    return List.copyOf(unlike);
  }

  /** So many of the candidates, without replacement. It shuffles them. */
  private static int[] draw(int[] candidates, int most, SplittableRandom random) {
    int count = Math.min(most, candidates.length);
    for (int taken = 0; taken < count; taken++) {
      int other = random.nextInt(taken, candidates.length);
      int swapped = candidates[taken];
      candidates[taken] = candidates[other];
      candidates[other] = swapped;
    }
    return Arrays.copyOf(candidates, count);
  }

  private DMatrixRMaj distances(int axis, Points x, Points z) {
    return lengths.isEmpty()
        ? points.manifold().distances(x, z)
        : kernel.distances(lengths.get(axis).name(), x, z);
  }

  /** All pairs of a small data set, or of a random part of a large one. */
  List<Pair> spread() {
    return within(draw(IntStream.range(0, values.length).toArray(), SPREAD, random));
  }

  /**
   * Up to about so many pairs around random centres, since few of those that {@link #spread} draws
   * may lie close.
   */
  List<Pair> close(double radius, long wanted) {
    List<Pair> pairs = new ArrayList<>();
    int groups = values.length > SPREAD ? MOST_NEIGHBOURHOODS : 0;
    for (int group = 0; group < groups && pairs.size() < wanted; group++) {
      double[] fromCentre = distances(0, points.select(random.nextInt(values.length)), points).data;
      int[] near =
          IntStream.range(0, values.length).filter(point -> fromCentre[point] <= radius).toArray();
      pairs.addAll(within(draw(near, NEIGHBOURS, random)));
    }
    return pairs;
  }

  /** Leaves out pairs in different components, which are infinitely far apart. */
  private List<Pair> within(int[] group) {
    Points x = points.select(group);
    DMatrixRMaj covariance = kernel.matrix(x, x);
    List<DMatrixRMaj> byAxis =
        IntStream.range(0, Math.max(1, lengths.size()))
            .mapToObj(axis -> distances(axis, x, x))
            .toList();
    List<Pair> pairs = new ArrayList<>();
    for (int one = 0; one < group.length; one++) {
      Work.checkInterrupt();
      for (int other = 0; other < one; other++) {
        double[] apart = new double[byAxis.size()];
        double total = 0;
        for (int axis = 0; axis < apart.length; axis++) {
          apart[axis] = byAxis.get(axis).get(one, other);
          total += apart[axis];
        }
        if (Double.isFinite(total)) {
          double difference = values[group[one]] - values[group[other]];
          double variance = (covariance.get(one, one) + covariance.get(other, other)) / 2;
          double nugget = (noise[group[one]] + noise[group[other]]) / 2;
          double shared = covariance.get(one, other);
          pairs.add(
              new Pair(
                  group[one],
                  group[other],
                  apart,
                  difference * difference / 2,
                  variance - shared + nugget,
                  shared / variance));
        }
      }
    }
    return pairs;
  }
}
