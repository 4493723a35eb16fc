package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An even grid in the one or two coordinates of a manifold, the first running fastest. It covers
 * what is bounded, and the data along what is not.
 */
final class CoordinateGrid {
  /** The nodes that are points of the manifold. */
  final Points points;

  private final List<double[]> axes;
  private final int size;
  private final int[] inside;

  /** Whether points have as many coordinates as their manifold has dimensions, and at most two. */
  static boolean suits(Points points) {
    return points.width() == points.manifold().dimension() && points.width() <= 2;
  }

  CoordinateGrid(Points data, int side) {
    Manifold manifold = data.manifold();
    axes =
        IntStream.range(0, data.width())
            .mapToObj(axis -> range(data, axis))
            .map(range -> Numbers.linspace(range.low(), range.high(), side))
            .toList();
    size = axes.size() == 1 ? side : side * side;
    double[][] rows = new double[size][];
    Arrays.setAll(
        rows,
        node ->
            axes.size() == 1
                ? new double[] {axis(0)[node]}
                : new double[] {axis(0)[node % side], axis(1)[node / side]});
    inside = IntStream.range(0, size).filter(node -> isPoint(manifold, rows[node])).toArray();
    points =
        manifold.points(
            Arrays.stream(inside).mapToObj(node -> rows[node]).toArray(double[][]::new));
  }

  private static boolean isPoint(Manifold manifold, double[] row) {
    try {
      manifold.points(new double[][] {row});
      return true;
    } catch (BeltramiException outside) {
      return false;
    }
  }

  private static Range range(Points data, int axis) {
    List<Manifold> factors =
        data.manifold().capability(Factored.class).map(Factored::factors).orElse(List.of());
    boolean own = factors.size() == data.width();
    Manifold owner = own ? factors.get(axis) : data.manifold();
    Range observed = Range.of(data.column(axis));
    if (Double.isInfinite(owner.volume()) && observed.span() > 0) {
      return new Range(observed.at(-0.1), observed.at(1.1));
    }
    Range whole =
        Range.of(
            owner
                .capability(Drawable.class)
                .map(Drawable::nodes)
                .orElseGet(() -> owner.randomPoints(5000, 0))
                .column(own ? 0 : axis));
    if (Double.isInfinite(owner.volume()) && !observed.isEmpty()) {
      return new Range(observed.low() - whole.span() / 2, observed.low() + whole.span() / 2);
    }
    // Angles may be given in any turn.
    double low =
        observed.low() > whole.high() && !observed.isEmpty()
            ? observed.low()
            : Math.min(whole.low(), observed.low());
    return new Range(low, Math.max(low + whole.span(), observed.high()));
  }

  double[] axis(int index) {
    return axes.get(index);
  }

  /** A field at every node, NaN where that is no point. */
  double[] values(Function<Points, double[]> field) {
    double[] known = field.apply(points);
    double[] values = new double[size];
    Arrays.fill(values, Double.NaN);
    for (int index = 0; index < inside.length; index++) {
      values[inside[index]] = known[index];
    }
    return values;
  }
}
