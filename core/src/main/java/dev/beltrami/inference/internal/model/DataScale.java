package dev.beltrami.inference.internal.model;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.internal.composite.SumKernel;
import dev.beltrami.covariance.internal.elements.AllLevelsKernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The size of a data set's numbers on the latent field's scale, and a few of its points. A fit's
 * starts, bounds and tolerances come from it. Readings that the model itself discounts, by a large
 * known noise or as outliers of a heavy-tailed likelihood, are discounted here too.
 *
 * @param rows the total weight of all rows, each of which has at most 1
 * @param values the total weight of the rows that are values, and not vectors
 * @param mean of the values
 * @param squares the sum of squares of vectors, and of values about their mean
 */
public record DataScale(
    double rows, double values, double mean, double squares, List<Probe> sample) {
  private static final int SAMPLE_POINTS = 200;

  /** Beyond so many median absolute deviations a value is an outlier. */
  private static final double OUTLYING = 30;

  public static DataScale of(ObservedData data, Hyperparameters model) {
    double[] latent =
        data.byRow(
            block -> {
              if (model.likelihood().hasNoise()) {
                return row -> block.residual(row, 0);
              }
              IntFunction<Conditional> laws = block.laws(model, 0);
              return row -> laws.apply(row).link(block.values[row]) - block.mean(row, 0);
            });
    IntToDoubleFunction weights = weights(data, latent, model.likelihood());
    double rows = 0;
    double values = 0;
    double mean = 0;
    double squares = 0;
    int next = 0;
    for (Block block : data.list()) {
      for (int end = next + block.values.length; next < end; next++) {
        double weight = weights.applyAsDouble(next);
        rows += weight;
        if (weight > 0 && block.level() > 0) {
          // West's update, which keeps its digits beside a large mean.
          double gap = latent[next] - mean;
          double before = values;
          values += weight;
          mean += weight / values * gap;
          squares += before * (weight / values) * gap * gap;
        } else if (weight > 0) {
          squares += weight * latent[next] * latent[next];
        }
      }
    }
    return new DataScale(rows, values, mean, squares, data.thinned(SAMPLE_POINTS).probes());
  }

  private static IntToDoubleFunction weights(
      ObservedData data, double[] latent, ObservationModel likelihood) {
    boolean heavyTailed = likelihood.sharesUnit() && !likelihood.isGaussian();
    if (latent.length == 0 || (!heavyTailed && data.knownNoise().findAny().isEmpty())) {
      return row -> 1;
    }
    double[] noise = data.noise(0);
    double[] levels = data.byRow(block -> row -> block.level());
    int[] even = ObservedData.evenly(latent.length, 10_001);
    // The most precise quarter sets the scale, so that most readings may be bad ones.
    double precise =
        Arrays.stream(even)
            .mapToDouble(row -> noise[row])
            .sorted()
            .toArray()[(even.length - 1) / 4];
    int[] some = Arrays.stream(even).filter(row -> noise[row] <= 1e3 * precise).toArray();
    double centre =
        median(Arrays.stream(some).filter(row -> levels[row] > 0).mapToDouble(row -> latent[row]));
    IntToDoubleFunction gap = row -> Math.abs(latent[row] - levels[row] * centre);
    double deviation = median(Arrays.stream(some).mapToDouble(gap).filter(size -> size > 0));
    double typical = Math.max(deviation * deviation, precise);
    return row ->
        heavyTailed && gap.applyAsDouble(row) > OUTLYING * deviation
            ? 0
            : noise[row] <= typical || typical == 0 ? 1 : Math.pow(typical / noise[row], 2);
  }

  /** The lower of two middle numbers, and zero if there are none. */
  public static double median(DoubleStream numbers) {
    double[] sorted = numbers.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }

  public DataScale merge(DataScale other) {
    double fraction = other.values == 0 ? 0 : other.values / (values + other.values);
    double gap = other.mean - mean;
    return new DataScale(
        rows + other.rows,
        values + other.values,
        mean + fraction * gap,
        squares + other.squares + values * fraction * gap * gap,
        leastHashes(Stream.concat(sample.stream(), other.sample.stream()).toList()));
  }

  /** With a sample of these data that merges to one sample, however they are split or ordered. */
  public DataScale mergeable(ObservedData data) {
    return new DataScale(rows, values, mean, squares, leastHashes(data.probes()));
  }

  /** For each operator, the distinct points whose coordinates have the least hashes. */
  private static List<Probe> leastHashes(List<Probe> probes) {
    Map<Probe.Operator, Points> chosen = new EnumMap<>(Probe.Operator.class);
    for (Probe probe : probes) {
      chosen.merge(
          probe.operator(),
          leastHashes(probe.points()),
          (one, two) -> leastHashes(one.concat(two)));
    }
    return chosen.entrySet().stream()
        .map(each -> new Probe(each.getValue(), each.getKey()))
        .toList();
  }

  private static Points leastHashes(Points points) {
    TreeMap<Long, Integer> least = new TreeMap<>();
    for (int point = 0; point < points.size(); point++) {
      long hash = 0;
      for (int axis = 0; axis < points.width(); axis++) {
        hash = Seeds.derive(hash, Double.doubleToLongBits(points.coordinate(point, axis)));
      }
      if (least.size() < SAMPLE_POINTS || hash < least.lastKey()) {
        least.putIfAbsent(hash, point);
        if (least.size() > SAMPLE_POINTS) {
          least.pollLastEntry();
        }
      }
    }
    return points.select(least.values().stream().mapToInt(point -> point).toArray());
  }

  /**
   * The mean square about a constant. Data that have none take the constant's square, or else 1.
   */
  public double meanSquare(double constant) {
    double square = (squares + values * Math.pow(mean - constant, 2)) / rows;
    return square > 1e-26 * constant * constant ? square : constant != 0 ? constant * constant : 1;
  }

  /** The standard deviation, or for constant data their size. */
  public double deviation() {
    return Math.sqrt(meanSquare(mean));
  }

  /**
   * The average of a covariance's diagonal over the sampled measurements. A sum over all levels is
   * averaged over its manifold instead, which takes no factorisation.
   */
  public double averageVariance(Covariance covariance) {
    if (covariance instanceof Kernel kernel
        && SumKernel.termsOf(kernel).stream().allMatch(AllLevelsKernel.class::isInstance)) {
      return SumKernel.termsOf(kernel).stream()
          .mapToDouble(term -> term.parameter("variance").value())
          .sum();
    }
    return sample.stream()
        .flatMapToDouble(probe -> Arrays.stream(covariance.diagonal(probe)))
        .average()
        .orElse(1);
  }

  public Points points() {
    return sample.stream().map(Probe::points).reduce(Points::concat).orElseThrow();
  }
}
