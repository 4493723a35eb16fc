package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.ScaledMixture;
import dev.beltrami.manifolds.internal.numerics.GaussianSum;
import dev.beltrami.manifolds.internal.numerics.RadialFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sum of heat kernels on a flat manifold whose axes each have a time scale, split as in Ewald's
 * method. While heat has gone round each circle either hardly at all or evenly, its kernel is a
 * Gaussian of a scaled distance, so a whole band of such times is one radial function. Each of the
 * twenty or so times that a circle spends in between is a product of one {@link Theta} for each
 * axis.
 */
final class FlatMixture implements ScaledMixture {
  private final Manifold manifold;
  private final List<FlatAxis> axes;

  /** The factor that each axis belongs to. */
  private final int[] owners;

  private final double[] scales;
  private final double[] times;
  private final double[] weights;
  private final List<Band> bands = new ArrayList<>();
  private final List<Integer> between = new ArrayList<>();

  /**
   * The times {@code from <= node < to}, whose Gaussians are of s = Σ metric × gap² / 2.
   *
   * @param decline minus the derivative of their sum in s, which all scales' derivatives share
   */
  private record Band(int from, int to, List<Double> metric, RadialFunction decline) {}

  /** Scales are by factor, and times ascend. */
  FlatMixture(
      Manifold manifold,
      List<FlatAxis> axes,
      int[] owners,
      double[] scales,
      double[] times,
      double[] weights) {
    this.manifold = manifold;
    this.axes = axes;
    this.owners = owners;
    this.scales = byAxis(scales);
    this.times = times.clone();
    this.weights = weights.clone();
    // For a single time, a theta for each circle costs less than a search for images.
    boolean lone = times.length == 1 && !axes.stream().allMatch(FlatAxis::isLine);
    for (int from = 0, to = 1; from < times.length; from = to++) {
      if (lone || isBetween(times[from])) {
        between.add(from);
        continue;
      }
      int even = evenCount(times[from]);
      while (to < times.length && !isBetween(times[to]) && evenCount(times[to]) == even) {
        to++;
      }
      bands.add(band(from, to));
    }
  }

  /** How many times belong to no band. */
  int thetaTimes() {
    return between.size();
  }

  private double[] byAxis(double[] byFactor) {
    return Arrays.stream(owners).mapToDouble(owner -> byFactor[owner]).toArray();
  }

  private boolean isEven(int axis, double time) {
    return scales[axis] * time > axes.get(axis).evenTime();
  }

  private int evenCount(double time) {
    int count = 0;
    for (int axis = 0; axis < scales.length; axis++) {
      count += isEven(axis, time) ? 1 : 0;
    }
    return count;
  }

  private boolean isBetween(double time) {
    for (int axis = 0; axis < scales.length; axis++) {
      if (scales[axis] * time > axes.get(axis).shortTime() && !isEven(axis, time)) {
        return true;
      }
    }
    return false;
  }

  private Band band(int from, int to) {
    double[] rates = new double[to - from];
    Arrays.setAll(rates, node -> weights[from + node] / (2 * times[from + node]));
    return new Band(
        from,
        to,
        IntStream.range(0, scales.length)
            .mapToObj(axis -> isEven(axis, times[from]) ? 0 : 1 / scales[axis])
            .toList(),
        new GaussianSum(Arrays.copyOfRange(times, from, to), rates).function());
  }

  @Override
  public Covariance covariance() {
    return sum(new double[scales.length], weights);
  }

  @Override
  public Covariance derivative(double[] ofLogScales, double[] ofWeights) {
    return sum(byAxis(ofLogScales), ofWeights);
  }

  /**
   * The sum over times of (plain + weight × Σ rate × ∂/∂ log scale) h, with a rate for each axis.
   */
  private Covariance sum(double[] rates, double[] plain) {
    List<Theta[]> terms = new ArrayList<>();
    int[] moved = IntStream.range(0, rates.length).filter(axis -> rates[axis] != 0).toArray();
    for (int node : between) {
      if (moved.length == 0) {
        terms.add(term(node, 0, plain[node], 0));
      }
      for (int axis : moved) {
        terms.add(
            term(node, axis, axis == moved[0] ? plain[node] : 0, rates[axis] * weights[node]));
      }
    }
    return new FlatCovariance(
        manifold,
        axes,
        bands.stream().map(band -> radial(band, rates, plain)).toList(),
        terms,
        GaussianSum.REACH * scales[0] * (times.length == 0 ? 0 : times[times.length - 1]));
  }

  private FlatCovariance.Radial radial(Band band, double[] rates, double[] plain) {
    double[] metric = band.metric.stream().mapToDouble(Double::doubleValue).toArray();
    double[] moved = new double[metric.length];
    Arrays.setAll(moved, axis -> rates[axis] * metric[axis]);
    double[] own = Arrays.copyOfRange(plain, band.from, band.to);
    return new FlatCovariance.Radial(
        metric,
        GaussianSum.REACH * times[band.to - 1],
        isZero(own)
            ? null
            : new GaussianSum(Arrays.copyOfRange(times, band.from, band.to), own).function(),
        moved,
        isZero(moved) ? null : band.decline);
  }

  private static boolean isZero(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == 0);
  }

  /** The product over the axes at one time, in which one axis carries the two multiples. */
  private Theta[] term(int node, int carrier, double plain, double sloped) {
    Theta[] factors = new Theta[scales.length];
    for (int axis = 0; axis < scales.length; axis++) {
      double time = scales[axis] * times[node];
      factors[axis] =
          axis == carrier
              ? new Theta(axes.get(axis), time, plain, sloped)
              : new Theta(axes.get(axis), time, 1, 0);
    }
    return factors;
  }
}
