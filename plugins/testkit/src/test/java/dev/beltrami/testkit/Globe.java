package dev.beltrami.testkit;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.FastMath;

/**
 * The unit sphere or the projective plane, without frames, sound or with one fault. A point is a
 * latitude and a longitude in radians.
 */
record Globe(boolean projective, Fault fault) implements Manifold, DiscreteSpectrum, Drawable {
  private static final int COLUMNS = 48;
  private static final int ROWS = 24;

  enum Fault {
    NONE,
    DEGREES,
    LONG_DISTANCES,
    ANTIPODES_APART,
    UNGLUED_EQUATOR,
    ODD_HARMONICS,
    LOW_LEVELS_MIXED,
    HIGH_LEVELS_MIXED,
    SQUARED_DEGREES,
    SHIFTED_EIGENVALUES,
    CELLS_FROM_ONE,
    CELLS_SHIFTED,
    SHORT_STRIDE,
    OPEN_SEAM
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public double volume() {
    return (projective ? 2 : 4) * Math.PI;
  }

  @Override
  public Points points(double[][] rows) {
    return Points.of(this, 2, rows);
  }

  @Override
  public Points randomPoints(int count, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    double lowest = fault == Fault.UNGLUED_EQUATOR ? 0 : -1;
    double[][] rows = new double[count][];
    Arrays.setAll(
        rows,
        unused ->
            new double[] {Math.asin(random.nextDouble(lowest, 1)), random.nextDouble(2 * Math.PI)});
    return points(rows);
  }

  @Override
  public double[] positions(Points points) {
    return Arrays.stream(points.rows())
        .flatMapToDouble(
            row ->
                DoubleStream.of(
                    Math.cos(row[0]) * Math.cos(row[1]),
                    Math.cos(row[0]) * Math.sin(row[1]),
                    Math.sin(row[0])))
        .toArray();
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    double[] first = positions(x);
    double[] second = positions(z);
    boolean glued = projective && fault != Fault.ANTIPODES_APART && fault != Fault.UNGLUED_EQUATOR;
    double unit = fault == Fault.DEGREES ? 180 / Math.PI : fault == Fault.LONG_DISTANCES ? 1.25 : 1;
    DMatrixRMaj distances = new DMatrixRMaj(x.size(), z.size());
    for (int row = 0; row < distances.numRows; row++) {
      for (int column = 0; column < distances.numCols; column++) {
        double near = 0;
        double far = 0;
        for (int axis = 0; axis < 3; axis++) {
          double one = first[3 * row + axis];
          double other = second[3 * column + axis];
          near += (one - other) * (one - other);
          far += (one + other) * (one + other);
        }
        double angle = 2 * FastMath.atan(Math.sqrt(near / far));
        distances.set(row, column, unit * (glued ? Math.min(angle, Math.PI - angle) : angle));
      }
    }
    return distances;
  }

  @Override
  public Spectrum spectrum(int levels) {
    int stride = projective && fault != Fault.ODD_HARMONICS ? 2 : 1;
    int[] degrees =
        IntStream.range(0, DiscreteSpectrum.requireLevels(levels))
            .map(level -> stride * level)
            .toArray();
    return new ListedSpectrum(
        this,
        Arrays.stream(degrees).mapToDouble(this::eigenvalue).toArray(),
        Arrays.stream(degrees).mapToDouble(degree -> 2 * degree + 1).toArray(),
        () -> harmonics(degrees));
  }

  private double eigenvalue(int degree) {
    return switch (fault) {
      case SQUARED_DEGREES -> degree * degree;
      case SHIFTED_EIGENVALUES -> degree * (degree + 2);
      default -> degree * (degree + 1);
    };
  }

  private Features harmonics(int[] degrees) {
    List<int[]> indices = new ArrayList<>();
    for (int degree : degrees) {
      IntStream.rangeClosed(-degree, degree)
          .forEach(order -> indices.add(new int[] {degree, order}));
    }
    int last =
        fault == Fault.LOW_LEVELS_MIXED
            ? 3
            : fault == Fault.HIGH_LEVELS_MIXED ? 15 : indices.size();
    if (last + 1 < indices.size()) {
      Collections.swap(indices, last, last + 1);
    }
    return Features.of(
        indices.size(),
        probe ->
            new DMatrixRMaj(
                Arrays.stream(probe.points().rows())
                    .map(
                        row ->
                            indices.stream()
                                .mapToDouble(index -> harmonic(index[0], index[1], row))
                                .toArray())
                    .toArray(double[][]::new)));
  }

  /** By the recurrence of the normalised associated Legendre functions. */
  private double harmonic(int degree, int order, double[] point) {
    int m = Math.abs(order);
    double cosine = Math.cos(point[0]);
    double sine = Math.sin(point[0]);
    double value = Math.sqrt((m == 0 ? 1 : 2) / volume());
    for (int step = 1; step <= m; step++) {
      value *= Math.sqrt(1 + 0.5 / step) * cosine;
    }
    double before = 0;
    for (int l = m + 1; l <= degree; l++) {
      double next = Math.sqrt((4.0 * l * l - 1) / (l * l - m * m));
      double after = next * (sine * value - before);
      before = value / next;
      value = after;
    }
    return value * (order < 0 ? Math.sin(m * point[1]) : Math.cos(m * point[1]));
  }

  /** The whole sphere, which covers the projective plane twice. */
  @Override
  public Points nodes() {
    return points(
        IntStream.range(0, (COLUMNS + 1) * (ROWS + 1))
            .mapToObj(
                node ->
                    new double[] {
                      Math.PI * (node % (ROWS + 1)) / ROWS - Math.PI / 2,
                      2 * Math.PI * Math.floorDiv(node, ROWS + 1) / COLUMNS
                    })
            .toArray(double[][]::new));
  }

  @Override
  public int[] cells() {
    int stride = fault == Fault.SHORT_STRIDE ? ROWS : ROWS + 1;
    return IntStream.range(0, (fault == Fault.OPEN_SEAM ? COLUMNS - 1 : COLUMNS) * ROWS)
        .map(cell -> cell / ROWS * stride + cell % ROWS)
        .flatMap(
            node ->
                IntStream.of(
                    node, node + stride, node + stride + 1, node, node + stride + 1, node + 1))
        .map(
            node ->
                switch (fault) {
                  case CELLS_FROM_ONE -> node + 1;
                  case CELLS_SHIFTED -> (node + 1) % ((COLUMNS + 1) * stride);
                  default -> node;
                })
        .toArray();
  }

  @Override
  public int nodesPerCell() {
    return 3;
  }
}
