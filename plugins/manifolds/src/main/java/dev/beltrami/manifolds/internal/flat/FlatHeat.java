package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The heat kernel of a product of circles and lines. */
public final class FlatHeat implements HeatKernel {
  private final Manifold manifold;
  private final List<FlatAxis> axes;

  public FlatHeat(Manifold manifold, List<FlatAxis> axes) {
    this.manifold = manifold;
    this.axes = axes;
  }

  @Override
  public double logDiagonal(double time) {
    return axes.stream().mapToDouble(axis -> axis.logDiagonal(time)).sum();
  }

  @Override
  public double logDiagonalSlope(double time) {
    return axes.stream().mapToDouble(axis -> axis.logDiagonalSlope(time)).sum();
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    double limit = axes.stream().mapToDouble(FlatAxis::shortTime).min().orElseThrow();
    // A table repays its cost only if it stands for several times.
    int tabulated =
        times.length == 1 ? 0 : (int) Arrays.stream(times).filter(time -> time <= limit).count();
    List<FlatCovariance.Term> terms =
        IntStream.range(tabulated, times.length)
            .mapToObj(node -> term(weights[node], times[node], -1))
            .toList();
    return new FlatCovariance(
        manifold, axes, Arrays.copyOf(times, tabulated), Arrays.copyOf(weights, tabulated), terms);
  }

  /** Once heat is spread evenly round every circle, only the lines tell points apart. */
  @Override
  public Optional<Covariance> increments(double[] times, double[] weights) {
    double even =
        axes.stream()
            .filter(axis -> !axis.isLine())
            .mapToDouble(axis -> FlatAxis.CUTOFF * axis.radius() * axis.radius())
            .max()
            .orElse(0);
    int early = (int) Arrays.stream(times).filter(time -> time <= even).count();
    Covariance late =
        new LineIncrements(
            manifold,
            axes,
            Arrays.copyOfRange(times, early, times.length),
            Arrays.copyOfRange(weights, early, times.length));
    return Optional.of(
        early == 0
            ? late
            : Covariances.sum(
                List.of(
                    mixture(Arrays.copyOf(times, early), Arrays.copyOf(weights, early)), late)));
  }

  @Override
  public Covariance slope(double time) {
    return new FlatCovariance(
        manifold,
        axes,
        new double[0],
        new double[0],
        IntStream.range(0, axes.size()).mapToObj(axis -> term(1, time, axis)).toList());
  }

  private FlatCovariance.Term term(double weight, double time, int slopedAxis) {
    return new FlatCovariance.Term(
        weight,
        IntStream.range(0, axes.size())
            .mapToObj(axis -> new Theta(axes.get(axis), time, axis == slopedAxis))
            .toList());
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    double[][] frequencies = new double[times.length][];
    Arrays.setAll(
        frequencies,
        wave ->
            axes.stream().mapToDouble(axis -> axis.randomFrequency(times[wave], random)).toArray());
    double[] phases = random.doubles(times.length, 0, 2 * Math.PI).toArray();
    double[] amplitudes = Arrays.stream(times).map(unused -> Math.sqrt(2)).toArray();
    return new Waves(
        new Cosines(manifold, axes, frequencies, phases, amplitudes),
        Arrays.stream(frequencies)
            .mapToDouble(frequency -> Matrices.dot(frequency, frequency))
            .toArray());
  }
}
