package dev.beltrami.graphs.internal.layout;

import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import java.util.List;
import java.util.function.Supplier;

/** A graph to draw on, whose parts are computed only when a figure asks for them. */
public record GraphDrawing(
    Supplier<Points> points,
    List<String> names,
    Supplier<int[][]> pairs,
    Supplier<double[][]> coordinates)
    implements Network {
  @Override
  public Points nodes() {
    return points.get();
  }

  @Override
  public int[][] edges() {
    return pairs.get();
  }

  @Override
  public double[][] positions() {
    return coordinates.get();
  }
}
