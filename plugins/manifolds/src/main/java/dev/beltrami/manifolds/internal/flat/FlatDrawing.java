package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.manifolds.internal.drawing.ParametricSurface;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** How a circle and the flat surfaces are drawn. */
public final class FlatDrawing {
  private static final double TURN = 2 * Math.PI;

  /** How much of a line is drawn if the user names no window. */
  private static final double DEFAULT_REACH = 2;

  private FlatDrawing() {}

  public static Optional<Drawable> of(Manifold manifold, List<FlatAxis> axes) {
    if (axes.size() == 1 && !axes.get(0).isLine()) {
      return Optional.of(
          new ParametricSurface(
              manifold,
              Numbers.linspace(0, TURN, 721),
              new double[1],
              (angle, unused) -> new double[] {angle},
              point -> new double[] {Math.cos(point[0]), Math.sin(point[0]), 0}));
    }
    return axes.size() == 2
        ? Optional.of(window(manifold, axes, -DEFAULT_REACH, DEFAULT_REACH))
        : Optional.empty();
  }

  /** A torus as a ring, a cylinder upright, a plane as a square. Lines are scaled to fit. */
  public static Drawable window(Manifold manifold, List<FlatAxis> axes, double low, double high) {
    if (axes.size() != 2) {
      throw new BeltramiException(
          "Only a flat surface has a window to draw on, and " + manifold + " is none.");
    }
    Numbers.requirePositive(high - low, "A window's width");
    DoubleUnaryOperator fit = value -> 2.6 * ((value - low) / (high - low) - 0.5);
    int angle = axes.get(0).isLine() ? 1 : 0;
    UnaryOperator<double[]> position =
        switch ((int) axes.stream().filter(FlatAxis::isLine).count()) {
          case 0 ->
              point ->
                  ParametricSurface.around(
                      point[0], 1 + 0.45 * Math.cos(point[1]), 0.45 * Math.sin(point[1]));
          case 1 ->
              point ->
                  ParametricSurface.around(point[angle], 1, fit.applyAsDouble(point[1 - angle]));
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
    return new ParametricSurface(
        manifold,
        ranges.get(0),
        ranges.get(1),
        (one, other) -> new double[] {one, other},
        position);
  }
}
