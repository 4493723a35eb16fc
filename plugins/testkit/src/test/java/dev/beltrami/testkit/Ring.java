package dev.beltrami.testkit;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The unit circle, sound or with one fault. */
record Ring(Fault fault) implements Manifold, DiscreteSpectrum, TangentFrames {
  enum Fault {
    NONE,
    SQUARED_DISTANCE,
    MEAN_SQUARE_ONE,
    CROWDED_POINTS,
    DOUBLED_ADDITION,
    UNSQUARED_EIGENVALUES,
    STEPS_IN_TURNS,
    GRADIENT_SIGN
  }

  private double when(Fault faulty, double wrong, double right) {
    return fault == faulty ? wrong : right;
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public double volume() {
    return 2 * Math.PI;
  }

  @Override
  public Points points(double[][] rows) {
    return Points.of(this, 1, rows);
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return Points.of(
        this,
        1,
        Seeds.generator(seed)
            .doubles(count)
            .map(share -> volume() * when(Fault.CROWDED_POINTS, share * share, share))
            .toArray());
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return table(
        x,
        z.size(),
        (angle, column) ->
            Math.pow(
                Math.abs(Math.IEEEremainder(angle - z.coordinate(column, 0), volume())),
                when(Fault.SQUARED_DISTANCE, 2, 1)));
  }

  private static DMatrixRMaj table(
      Points x, int columns, ToDoubleBiFunction<Double, Integer> entry) {
    DMatrixRMaj table = new DMatrixRMaj(x.size(), columns);
    Arrays.setAll(
        table.data,
        place -> entry.applyAsDouble(x.coordinate(place / columns, 0), place % columns));
    return table;
  }

  @Override
  public Points move(Points points, double[] steps) {
    return Points.of(
        this,
        1,
        IntStream.range(0, steps.length)
            .mapToDouble(
                point ->
                    points.coordinate(point, 0)
                        + when(Fault.STEPS_IN_TURNS, volume(), 1) * steps[point])
            .toArray());
  }

  private double wave(double angle, int function, boolean gradient) {
    int frequency = (function + 1) / 2;
    double phase = frequency * angle - function % 2 * Math.PI / 2;
    return Math.sqrt((function == 0 ? 1 : 2) / when(Fault.MEAN_SQUARE_ONE, 1, volume()))
        * (gradient
            ? when(Fault.GRADIENT_SIGN, 1, -1) * frequency * Math.sin(phase)
            : Math.cos(phase));
  }

  @Override
  public Spectrum spectrum(int levels) {
    int size = 2 * DiscreteSpectrum.requireLevels(levels) - 1;
    return new ListedSpectrum(
        this,
        IntStream.range(0, levels)
            .mapToDouble(level -> when(Fault.UNSQUARED_EIGENVALUES, level, level * level))
            .toArray(),
        IntStream.range(0, levels).mapToDouble(level -> level == 0 ? 1 : 2).toArray(),
        () ->
            Features.of(
                size,
                probe ->
                    table(
                        probe.points(),
                        size,
                        (angle, function) -> wave(angle, function, probe.isGradient())))) {
      @Override
      public Covariance covariance(double[] shares) {
        return super.covariance(
            Arrays.stream(shares)
                .map(share -> when(Fault.DOUBLED_ADDITION, 2, 1) * share)
                .toArray());
      }
    };
  }
}
