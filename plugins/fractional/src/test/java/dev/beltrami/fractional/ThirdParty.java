package dev.beltrami.fractional;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.Waves;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Manifolds that the library has never seen, each with as few capabilities as will do. */
final class ThirdParty {
  private ThirdParty() {}

  /** The real line, with nothing but its points and a distance. */
  abstract static class Line implements Manifold {
    private final int dimension;

    Line(int dimension) {
      this.dimension = dimension;
    }

    @Override
    public int dimension() {
      return dimension;
    }

    @Override
    public Points points(double[][] rows) {
      return Points.of(this, 1, rows);
    }

    @Override
    public DMatrixRMaj distances(Points x, Points z) {
      DMatrixRMaj distances = new DMatrixRMaj(x.size(), z.size());
      Arrays.setAll(
          distances.data,
          entry -> Math.abs(x.coordinate(entry / z.size(), 0) - z.coordinate(entry % z.size(), 0)));
      return distances;
    }

    @Override
    public Points randomPoints(int count, long seed) {
      return Points.of(this, 1, Seeds.generator(seed).doubles(count, 0, Math.PI).toArray());
    }
  }

  /**
   * A line in a space of some dimension, whose heat kernel is the flat one times a function of
   * time.
   */
  static final class Damped extends Line implements HeatKernel {
    private final DoubleUnaryOperator logFactor;

    Damped(int dimension, DoubleUnaryOperator logFactor) {
      super(dimension);
      this.logFactor = logFactor;
    }

    @Override
    public double volume() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public double logDiagonal(double time) {
      return logFactor.applyAsDouble(time) - dimension() / 2.0 * Math.log(4 * Math.PI * time);
    }

    @Override
    public Covariance mixture(double[] times, double[] weights) {
      return (first, second) -> {
        DMatrixRMaj matrix = distances(first.points(), second.points());
        Arrays.setAll(
            matrix.data,
            entry ->
                IntStream.range(0, times.length)
                    .mapToDouble(
                        node ->
                            weights[node]
                                * Math.exp(-Math.pow(matrix.data[entry], 2) / (4 * times[node])))
                    .sum());
        return matrix;
      };
    }

    @Override
    public double logDiagonalSlope(double time) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Covariance slope(double time) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Waves waves(double[] times, RandomGenerator random) {
      throw new UnsupportedOperationException();
    }
  }

  /**
   * The interval from 0 to π with only a spectrum: sines if its ends are held, and else cosines.
   */
  static final class Interval extends Line implements DiscreteSpectrum {
    private final int first;

    Interval(boolean held) {
      super(1);
      first = held ? 1 : 0;
    }

    @Override
    public double volume() {
      return Math.PI;
    }

    @Override
    public int defaultLevels() {
      return 2000;
    }

    private double eigenfunction(int wave, double x) {
      return Math.sqrt((wave == 0 ? 1 : 2) / Math.PI)
          * (first == 1 ? Math.sin(wave * x) : Math.cos(wave * x));
    }

    @Override
    public Spectrum spectrum(int levels) {
      Features functions =
          Features.of(
              levels,
              probe -> {
                DMatrixRMaj values = new DMatrixRMaj(probe.rows(), levels);
                Arrays.setAll(
                    values.data,
                    entry ->
                        eigenfunction(
                            first + entry % levels, probe.points().coordinate(entry / levels, 0)));
                return values;
              });
      return new ListedSpectrum(
          this,
          IntStream.range(first, first + levels)
              .mapToDouble(wave -> (double) wave * wave)
              .toArray(),
          DoubleStream.generate(() -> 1).limit(levels).toArray(),
          () -> functions);
    }
  }
}
