package dev.beltrami.figures.internal.variogram;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.variogram.PairSampler.Pair;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Matheron's estimate of a variogram, and its expectation under a kernel. Both are means over the
 * same pairs, so they can be compared even if the kernel is not a function of distance.
 *
 * @param length the parameter whose distance is binned, or empty for the manifold's distance
 */
public record BinnedVariogram(String length, List<Bin> bins) {
  private static final int BINS = 15;
  private static final int FEW_PAIRS = 50_000;
  private static final int MORE_PAIRS = 300_000;

  /** The fraction of the pairs that count as close along the other axes. */
  private static final double CLOSE = 0.03;

  /**
   * The means over some pairs.
   *
   * @param likely holds the empirical value with probability 0.95, if the model is right. NaN if
   *     the kernel cannot be sampled
   */
  public record Bin(double distance, double empirical, double fitted, Range likely) {}

  /**
   * One variogram, or one for each axis that has a length of its own. None if there are no pairs.
   *
   * @param values without their trend
   * @param noise the noise variance of each value
   */
  public static List<BinnedVariogram> of(
      Kernel kernel, Points points, double[] values, double[] noise) {
    PairSampler sampler = new PairSampler(kernel, points, values, noise);
    List<Parameter> lengths = sampler.lengths;
    List<Pair> spread = sampler.spread();
    if (spread.isEmpty()) {
      return List.of();
    }
    List<List<Pair>> byAxis =
        lengths.size() > 1
            ? IntStream.range(0, lengths.size())
                .mapToObj(axis -> along(axis, lengths, spread))
                .toList()
            : List.of(near(sampler, spread, points.size()));
    Optional<Envelope> envelope =
        Envelope.simulate(kernel, points, noise, byAxis.stream().flatMap(List::stream).toList());
    return IntStream.range(0, byAxis.size())
        .filter(axis -> !byAxis.get(axis).isEmpty())
        .mapToObj(
            axis ->
                new BinnedVariogram(
                    lengths.isEmpty() ? "" : lengths.get(axis).name(),
                    bins(byAxis.get(axis), axis, envelope)))
        .toList();
  }

  /** The pairs up to the cutoff, with more from neighbourhoods if they are few. */
  private static List<Pair> near(PairSampler sampler, List<Pair> spread, int size) {
    // Each point has about 50 others within the least cutoff.
    double cutoff = cutoff(spread, 0, Math.min(0.3, 50.0 / size));
    List<Pair> near = new ArrayList<>(upTo(spread, 0, cutoff));
    if (near.size() < FEW_PAIRS) {
      near.addAll(upTo(sampler.close(cutoff, MORE_PAIRS), 0, cutoff));
    }
    return near;
  }

  private static List<Pair> upTo(List<Pair> pairs, int axis, double cutoff) {
    return pairs.stream().filter(pair -> pair.distances()[axis] <= cutoff).toList();
  }

  /** The pairs that differ along one axis, up to its cutoff, and lie closest along the others. */
  private static List<Pair> along(int axis, List<Parameter> lengths, List<Pair> pairs) {
    ToDoubleFunction<Pair> across =
        pair ->
            IntStream.range(0, lengths.size())
                .filter(other -> other != axis)
                .mapToDouble(other -> pair.distances()[other] / lengths.get(other).value())
                .sum();
    List<Pair> apart = pairs.stream().filter(pair -> pair.distances()[axis] > 0).toList();
    if (apart.isEmpty()) {
      return apart;
    }
    double fraction = Math.max(CLOSE, Math.min(0.3, 1500.0 / apart.size()));
    double most = quantile(apart.stream().mapToDouble(across).toArray(), fraction);
    List<Pair> close = apart.stream().filter(pair -> across.applyAsDouble(pair) <= most).toList();
    return upTo(close, axis, cutoff(close, axis, 0.2));
  }

  /**
   * Half the largest distance, or twice that at which the kernel's correlation falls to 0.05 if
   * that is less, but far enough to hold a fraction of the pairs.
   */
  private static double cutoff(List<Pair> pairs, int axis, double leastFraction) {
    double largest = 0;
    double range = 0;
    for (Pair pair : pairs) {
      largest = Math.max(largest, pair.distances()[axis]);
      range = pair.correlation() > 0.05 ? Math.max(range, pair.distances()[axis]) : range;
    }
    double[] positive =
        pairs.stream()
            .mapToDouble(pair -> pair.distances()[axis])
            .filter(distance -> distance > 0)
            .toArray();
    return largest == 0
        ? 0
        : Math.max(Math.min(largest / 2, 2 * range), quantile(positive, leastFraction));
  }

  private static double quantile(double[] values, double fraction) {
    Arrays.sort(values);
    return values[(int) (fraction * values.length)];
  }

  /**
   * Bins of equal width. One with fewer than 10 pairs is left out, unless the data are that few.
   */
  private static List<Bin> bins(List<Pair> near, int axis, Optional<Envelope> envelope) {
    double cutoff = near.stream().mapToDouble(pair -> pair.distances()[axis]).max().orElseThrow();
    int least = Math.min(10, near.size() / (2 * BINS));
    return near.stream()
        .collect(
            Collectors.groupingBy(
                pair -> Math.min(BINS - 1, (int) (BINS * pair.distances()[axis] / cutoff)),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .filter(bin -> bin.size() >= least)
        .map(
            bin ->
                new Bin(
                    mean(bin, pair -> pair.distances()[axis]),
                    mean(bin, Pair::empirical),
                    mean(bin, Pair::fitted),
                    envelope
                        .map(simulated -> simulated.of(bin))
                        .orElse(new Range(Double.NaN, Double.NaN))))
        .toList();
  }

  private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> value) {
    return pairs.stream().mapToDouble(value).average().orElseThrow();
  }
}
