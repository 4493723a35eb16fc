package dev.beltrami.figures;

import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A posterior as curves with 95% bands, on manifolds that have no surface to colour. */
final class Profiles {
  private static final int POINTS = 401;
  private static final double QUANTILE = 1.959964;

  /**
   * A scalar field, or a component of a vector field.
   *
   * @param observed a value at each of the marked data, or none if they are not to be drawn
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Component(
      String name,
      Function<Points, double[]> mean,
      Function<Points, double[]> variance,
      double[] observed) {}

  private Profiles() {}

  static Figure of(Points data, int[] marked, List<Component> components) {
    Manifold manifold = data.manifold();
    if (manifold.dimension() == 1 && CoordinateGrid.suits(data)) {
      CoordinateGrid grid = new CoordinateGrid(data, POINTS);
      Component only = components.get(0);
      Chart chart =
          curve(
              Plot.chart("coordinate", "value"),
              only.name(),
              grid.axis(0),
              grid.values(only.mean()),
              grid.values(only.variance()));
      return withData(chart, data.select(marked).column(0), only)
          .xRange(grid.axis(0)[0], grid.axis(0)[POINTS - 1]);
    }
    Points around =
        Double.isInfinite(manifold.volume()) && data.size() > 1
            ? data
            : manifold.randomPoints(POINTS, 0);
    Points centre = (data.size() > 0 ? data : around).select(0);
    double[] distances = manifold.distances(centre, around).data;
    String origin = data.size() > 0 ? "the first observation" : "a random point";
    Optional<TangentFrames> frames = manifold.capability(TangentFrames.class);
    if (frames.isPresent()) {
      double[] steps =
          Numbers.linspace(-Range.of(distances).high(), Range.of(distances).high(), POINTS);
      return Plot.grid(
              3,
              IntStream.range(0, manifold.dimension())
                  .mapToObj(axis -> slice(frames.get(), centre, axis, steps, components))
                  .toList())
          .title("Slices through " + origin);
    }
    Component only = components.get(0);
    String label = "distance from " + origin;
    return Plot.row(
        withData(
            Plot.chart(label, "value").dots(only.name(), distances, only.mean().apply(around)),
            manifold.distances(centre, data.select(marked)).data,
            only),
        Plot.chart(label, "value")
            .dots(
                "standard deviation",
                distances,
                Arrays.stream(only.variance().apply(around)).map(Math::sqrt).toArray()));
  }

  private static Chart slice(
      TangentFrames frames, Points centre, int axis, double[] steps, List<Component> components) {
    int dimension = centre.manifold().dimension();
    double[] moves = new double[steps.length * dimension];
    Arrays.setAll(moves, entry -> entry % dimension == axis ? steps[entry / dimension] : 0);
    Points line = frames.move(centre.select(new int[steps.length]), moves);
    Chart chart =
        Plot.chart("step along frame vector " + (axis + 1), "value")
            .size(340, 260 + 17 * components.size());
    for (Component one : components) {
      chart = curve(chart, one.name(), steps, one.mean().apply(line), one.variance().apply(line));
    }
    return chart;
  }

  static Chart curve(Chart chart, String name, double[] x, double[] mean, double[] variance) {
    DoubleFunction<double[]> edge =
        side ->
            IntStream.range(0, x.length)
                .mapToDouble(point -> mean[point] + side * Math.sqrt(variance[point]))
                .toArray();
    String label = name + ", 95% band";
    return chart.band(label, x, edge.apply(-QUANTILE), edge.apply(QUANTILE)).line(label, x, mean);
  }

  private static Chart withData(Chart chart, double[] x, Component component) {
    return component.observed().length == 0
        ? chart
        : chart.dots("observed", x, component.observed()).colour(Color.BLACK);
  }
}
