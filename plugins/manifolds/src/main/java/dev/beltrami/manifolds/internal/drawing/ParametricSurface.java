package dev.beltrami.manifolds.internal.drawing;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A curve or surface to draw on, made from a grid over one or two parameters. */
public final class ParametricSurface implements Drawable {
  private final Manifold manifold;
  private final double[] first;
  private final double[] second;
  private final BiFunction<Double, Double, double[]> coordinates;
  private final UnaryOperator<double[]> position;

  /**
   * Sets up a grid, whose seams hold their points twice.
   *
   * @param second one value for a curve
   * @param coordinates of the point that has two parameters
   * @param position in space of the point that has some coordinates
   */
  public ParametricSurface(
      Manifold manifold,
      double[] first,
      double[] second,
      BiFunction<Double, Double, double[]> coordinates,
      UnaryOperator<double[]> position) {
    this.manifold = manifold;
    this.first = first;
    this.second = second;
    this.coordinates = coordinates;
    this.position = position;
  }

  /** The position with these cylindrical coordinates. */
  public static double[] around(double angle, double radius, double height) {
    return new double[] {radius * Math.cos(angle), radius * Math.sin(angle), height};
  }

  @Override
  public Points nodes() {
    double[][] rows = new double[first.length * second.length][];
    Arrays.setAll(
        rows, node -> coordinates.apply(first[node / second.length], second[node % second.length]));
    return manifold.points(rows);
  }

  @Override
  public int[] cells() {
    int step = second.length;
    IntStream starts = IntStream.range(0, (first.length - 1) * step);
    if (step == 1) {
      return starts.flatMap(node -> IntStream.of(node, node + 1)).toArray();
    }
    return starts
        .filter(node -> node % step < step - 1)
        .flatMap(
            node ->
                IntStream.of(node, node + step, node + step + 1, node, node + step + 1, node + 1))
        .toArray();
  }

  @Override
  public int nodesPerCell() {
    return second.length == 1 ? 2 : 3;
  }

  @Override
  public double[] positions(Points points) {
    return Arrays.stream(points.requireOn(manifold).rows())
        .map(position)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
