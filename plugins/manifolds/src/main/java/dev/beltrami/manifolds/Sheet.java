package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A curve or surface to draw on, made from a grid over one or two parameters. */
final class Sheet implements Drawable {
  private static final double TURN = 2 * Math.PI;

  /** How much of a line is drawn if the user names no window. */
  private static final double DEFAULT_REACH = 2;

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
  private Sheet(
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

  static Optional<Drawable> ofFlat(Manifold manifold, List<Axis> axes) {
    if (axes.size() == 1 && !axes.get(0).isLine()) {
      return Optional.of(
          new Sheet(
              manifold,
              Numbers.linspace(0, TURN, 721),
              new double[1],
              (angle, unused) -> new double[] {angle},
              point -> new double[] {Math.cos(point[0]), Math.sin(point[0]), 0}));
    }
    return axes.size() == 2
        ? Optional.of(window(manifold, -DEFAULT_REACH, DEFAULT_REACH))
        : Optional.empty();
  }

  /** A torus as a ring, a cylinder upright, a plane as a square. Lines are scaled to fit. */
  static Drawable window(Manifold manifold, double low, double high) {
    List<Axis> axes =
        FlatSpace.axesOf(manifold)
            .filter(all -> all.size() == 2)
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "Only a flat surface has a window to draw on, and "
                            + manifold
                            + " is none."));
    Numbers.requirePositive(high - low, "A window's width");
    DoubleUnaryOperator fit = value -> 2.6 * ((value - low) / (high - low) - 0.5);
    int angle = axes.get(0).isLine() ? 1 : 0;
    UnaryOperator<double[]> position =
        switch ((int) axes.stream().filter(Axis::isLine).count()) {
          case 0 ->
              point -> around(point[0], 1 + 0.45 * Math.cos(point[1]), 0.45 * Math.sin(point[1]));
          case 1 -> point -> around(point[angle], 1, fit.applyAsDouble(point[1 - angle]));
          default ->
              point -> new double[] {fit.applyAsDouble(point[0]), fit.applyAsDouble(point[1]), 0};
        };
    List<double[]> ranges =
        axes.stream()
            .map(
                axis ->
                    axis.isLine()
                        ? Numbers.linspace(low, high, 121)
                        : Numbers.linspace(0, TURN, 161))
            .toList();
    return new Sheet(
        manifold,
        ranges.get(0),
        ranges.get(1),
        (one, other) -> new double[] {one, other},
        position);
  }

  /** The figure-eight immersion: a cross-section that turns over once on its way round. */
  static Drawable ofKleinBottle(KleinBottle bottle) {
    return new Sheet(
        bottle,
        Numbers.linspace(0, TURN, 161),
        Numbers.linspace(0, TURN, 121),
        (u, v) -> new double[] {u, v},
        point -> {
          double twist = point[0] / 2;
          double across = Math.sin(point[1]);
          double up = Math.sin(2 * point[1]) / 1.6;
          return around(
              point[0],
              2.2 + Math.cos(twist) * across - Math.sin(twist) * up,
              Math.sin(twist) * across + Math.cos(twist) * up);
        });
  }

  static Drawable ofSphere(Sphere sphere) {
    return new Sheet(
        sphere,
        Numbers.linspace(-Math.PI, Math.PI, 241),
        Numbers.linspace(-Math.PI / 2, Math.PI / 2, 121),
        (longitude, latitude) ->
            around(
                longitude,
                sphere.radius() * Math.cos(latitude),
                sphere.radius() * Math.sin(latitude)),
        point -> point);
  }

  private static double[] around(double angle, double radius, double height) {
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
