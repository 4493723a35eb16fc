package dev.beltrami.testkit;

import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The squared exponential kernel of the plane with a length for each axis, sound or with a fault.
 */
record Bell(Fault fault, double variance, double across, double up) implements Kernel {

  enum Fault {
    NONE,
    PLAIN_SLOPE,
    SLOPE_WITHOUT_VARIANCE,
    WHOLE_DISTANCES,
    OTHER_AXIS,
    SCALED_DISTANCES
  }

  /** With every parameter at 1, where the faults in slopes do not show. */
  Bell(Fault fault) {
    this(fault, 1, 1, 1);
  }

  record Flat(int dimension) implements Manifold, Factored, TangentFrames {
    @Override
    public double volume() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public Points points(double[][] rows) {
      return Points.of(this, dimension, rows);
    }

    @Override
    public Points randomPoints(int count, long seed) {
      return Points.of(this, dimension, Seeds.normal(count, dimension, Seeds.generator(seed)).data);
    }

    @Override
    public DMatrixRMaj distances(Points x, Points z) {
      return table(x, z, gap -> Math.sqrt(Matrices.dot(gap, gap)));
    }

    @Override
    public List<Manifold> factors() {
      return Collections.nCopies(dimension, new Flat(1));
    }

    @Override
    public Points project(Points points, int factor) {
      return Points.of(new Flat(1), 1, points.column(factor));
    }

    @Override
    public Points move(Points points, double[] steps) {
      double[] flat = points.flat();
      Arrays.setAll(flat, index -> flat[index] + steps[index]);
      return Points.of(this, dimension, flat);
    }
  }

  private static DMatrixRMaj table(Points x, Points z, ToDoubleFunction<double[]> ofGap) {
    DMatrixRMaj table = new DMatrixRMaj(x.size(), z.size());
    Arrays.setAll(
        table.data,
        entry ->
            ofGap.applyAsDouble(
                IntStream.range(0, x.width())
                    .mapToDouble(
                        axis ->
                            x.coordinate(entry / z.size(), axis)
                                - z.coordinate(entry % z.size(), axis))
                    .toArray()));
    return table;
  }

  @Override
  public Manifold manifold() {
    return new Flat(2);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.of("variance", variance, Parameter.Kind.VARIANCE),
        Parameter.of("across", across, Parameter.Kind.LENGTH),
        Parameter.of("up", up, Parameter.Kind.LENGTH));
  }

  @Override
  public Kernel with(String name, double value) {
    double[] values = {variance, across, up};
    values[parameters().indexOf(parameter(name))] = Numbers.requirePositive(value, name);
    return new Bell(fault, values[0], values[1], values[2]);
  }

  private double value(double[] gap) {
    return variance * Math.exp(-(Math.pow(gap[0] / across, 2) + Math.pow(gap[1] / up, 2)) / 2);
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    return table(first.points(), second.points(), this::value);
  }

  @Override
  public Covariance slope(String name) {
    if (name.equals("variance")) {
      return this;
    }
    int axis = name.equals("across") ? 0 : 1;
    double length = parameter(name).value();
    double missing =
        fault == Fault.PLAIN_SLOPE ? length : fault == Fault.SLOPE_WITHOUT_VARIANCE ? variance : 1;
    return (first, second) ->
        table(
            first.points(),
            second.points(),
            gap -> value(gap) * Math.pow(gap[axis] / length, 2) / missing);
  }

  @Override
  public DMatrixRMaj distances(String name, Points x, Points z) {
    int axis = name.equals("across") == (fault == Fault.OTHER_AXIS) ? 1 : 0;
    double unit = fault == Fault.SCALED_DISTANCES ? parameter(name).value() : 1;
    return fault == Fault.WHOLE_DISTANCES
        ? Kernel.super.distances(name, x, z)
        : table(x, z, gap -> Math.abs(gap[axis]) / unit);
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    DMatrixRMaj normals = Seeds.normal(count, 2, Seeds.generator(seed));
    return Features.of(
        2 * count,
        probe -> {
          DMatrixRMaj values = new DMatrixRMaj(probe.rows(), 2 * count);
          Arrays.setAll(
              values.data,
              entry -> {
                int point = entry / values.numCols;
                int wave = entry % values.numCols / 2;
                double phase =
                    normals.get(wave, 0) * probe.points().coordinate(point, 0) / across
                        + normals.get(wave, 1) * probe.points().coordinate(point, 1) / up;
                return Math.sqrt(variance / count) * Math.cos(phase - entry % 2 * Math.PI / 2);
              });
          return values;
        });
  }
}
