package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.ScaledMixture;
import dev.beltrami.geometry.Waves;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.product.ChordMixture;
import dev.beltrami.manifolds.internal.product.ProductPart;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The heat kernel of a product of circles and lines. */
public final class FlatHeat implements HeatKernel {
  /** A table costs as much for each pair as the theta functions of so many times. */
  private static final int THETA_TIMES_FOR_TABLE = 4;

  private final Manifold manifold;
  private final List<FlatAxis> axes;

  public FlatHeat(Manifold manifold, List<FlatAxis> axes) {
    this.manifold = manifold;
    this.axes = axes;
  }

  @Override
  public double logDiagonal(double time) {
    double sum = 0;
    for (FlatAxis axis : axes) {
      sum += axis.logDiagonal(time);
    }
    return sum;
  }

  @Override
  public double logDiagonalSlope(double time) {
    double sum = 0;
    for (FlatAxis axis : axes) {
      sum += axis.logDiagonalSlope(time);
    }
    return sum;
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return unscaled(times, weights).covariance();
  }

  private ScaledMixture unscaled(double[] times, double[] weights) {
    return mixture(new int[axes.size()], new double[] {1}, times, weights);
  }

  /** On a cylinder or a torus of two circles, one table can stand for all the theta functions. */
  private ScaledMixture mixture(int[] owners, double[] scales, double[] times, double[] weights) {
    FlatMixture direct = new FlatMixture(manifold, axes, owners, scales, times, weights);
    if (direct.thetaTimes() < THETA_TIMES_FOR_TABLE) {
      return direct;
    }
    List<ProductPart> parts =
        IntStream.range(0, axes.size())
            .mapToObj(axis -> axes.get(axis).asPart(manifold, owners[axis]))
            .toList();
    return ChordMixture.suits(parts)
        ? new MixtureBySize(
            direct,
            new ChordMixture(
                manifold.require(Embedded.class, "A table of chords"),
                parts,
                scales,
                times,
                weights))
        : direct;
  }

  @Override
  public Optional<ScaledMixture> scaledMixture(double[] times, double[] weights, double[] scales) {
    List<Manifold> factors =
        manifold.require(Factored.class, "A time scale for each factor").factors();
    int[] owners =
        IntStream.range(0, factors.size())
            .flatMap(
                factor -> IntStream.range(0, factors.get(factor).dimension()).map(unused -> factor))
            .toArray();
    return Optional.of(mixture(owners, scales, times, weights));
  }

  /** Once heat is spread evenly round every circle, only the lines tell points apart. */
  @Override
  public Optional<Covariance> increments(double[] times, double[] weights) {
    double even =
        axes.stream()
            .filter(axis -> !axis.isLine())
            .mapToDouble(FlatAxis::evenTime)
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
    return unscaled(new double[] {time}, new double[] {1})
        .derivative(new double[] {1}, new double[] {0});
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
