package dev.beltrami.figures;

import dev.beltrami.Work;
import dev.beltrami.figures.PosteriorLayers.Layer;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.map.LatLonBox;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.VectorPosterior;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The usual picture of a posterior, chosen by what its manifold can do. */
final class PosteriorViews {
  /** More observations would cover the field. */
  private static final int MOST_MARKS = 1000;

  private static final String UNCERTAINTY = "root mean square error";
  private static final Color OBSERVED = new Color(0xd7191c);

  private final Manifold manifold;
  private final Points data;

  /** The empty map, if the manifold has one. */
  private final @Nullable MapPlot map;

  /** Which of the data are drawn. */
  private final int[] marked;

  private enum Kind {
    MAP,
    PLANE,
    SURFACE,
    GRAPH,
    PROFILES
  }

  private PosteriorViews(Points data, @Nullable MapPlot map) {
    this(data, map, IntStream.range(0, data.size()).toArray());
  }

  private PosteriorViews(Points data, @Nullable MapPlot map, int[] chosen) {
    this.manifold = data.manifold();
    this.data = data;
    this.map = map;
    int[] inView =
        map == null
            ? chosen
            : Arrays.stream(map.stage().inView(data.select(chosen)))
                .map(place -> chosen[place])
                .toArray();
    marked = inView.length > MOST_MARKS ? new int[0] : inView;
  }

  /** A map shows the world, or the data's region if they lie in a small part of it, or a mesh's. */
  static PosteriorViews around(Points data) {
    if (data.manifold().capability(Regional.class).isPresent()) {
      return new PosteriorViews(data, Plot.map(data.manifold()));
    }
    Optional<Geographic> geography = data.manifold().capability(Geographic.class);
    if (geography.isEmpty()) {
      return new PosteriorViews(data, null);
    }
    MapPlot world = Plot.map(data.manifold());
    return new PosteriorViews(
        data,
        LatLonBox.around(geography.get().latitudes(data), geography.get().longitudes(data))
            .map(world::region)
            .orElse(world));
  }

  static PosteriorViews within(Points data, double south, double north, double west, double east) {
    return new PosteriorViews(data, Plot.map(data.manifold()).region(south, north, west, east));
  }

  /** The same view with only some of the data marked, and on a smaller map if there are many. */
  PosteriorViews marking(int[] chosen, boolean isSmall) {
    MapPlot shown =
        map != null && isSmall
            ? map.size(
                Math.max(100, map.room().width() * 3 / 4),
                Math.max(100, map.room().height() * 3 / 4))
            : map;
    return new PosteriorViews(data, shown, chosen);
  }

  private boolean has(Class<?> capability) {
    return manifold.capability(capability).isPresent();
  }

  /** A product with a line has no window of its own that is sure to hold the data. */
  private Kind kind() {
    boolean unbounded = Double.isInfinite(manifold.volume()) && has(Factored.class);
    if (map != null) {
      return Kind.MAP;
    } else if (has(Network.class)) {
      return Kind.GRAPH;
    } else if (manifold.dimension() == 2
        && CoordinateGrid.suits(data)
        && (unbounded || !has(Drawable.class))) {
      return Kind.PLANE;
    }
    return has(Drawable.class)
            && (manifold.dimension() > 1
                || !(CoordinateGrid.suits(data) || has(TangentFrames.class)))
        ? Kind.SURFACE
        : Kind.PROFILES;
  }

  /** Whether a scalar field is shown as two coloured panels, and not as curves. */
  boolean hasColours() {
    return kind() != Kind.PROFILES;
  }

  Figure scalar(Posterior posterior) {
    return PosteriorLayers.draw(
        posterior, List.of(), layers -> scalar(layers, layers.mean, layers.deviation));
  }

  /** Two fields on this manifold, with the layers' observations. */
  Figure scalar(PosteriorLayers layers, Layer mean, Layer deviation) {
    double[] values = layers.observed(marked);
    return switch (kind()) {
      case MAP -> pair(coloured(map()::field, mean), coloured(map()::field, deviation), values);
      case SURFACE ->
          pair(
              coloured(field -> Plot.surface(manifold, field), mean),
              coloured(field -> Plot.surface(manifold, field), deviation),
              values);
      // The colours of a flow show its size, and an observation has a sign.
      case GRAPH ->
          pair(
              coloured(field -> Plot.graph(manifold, field), mean),
              coloured(field -> Plot.graph(manifold, field).withoutArrows(), deviation),
              data.width() == 1 ? values : new double[0]);
      case PLANE ->
          Plot.row(
              plane(mean.field()).title(mean.title()),
              plane(deviation.field()).colours(ColourMap.BLUES).title(deviation.title()));
      case PROFILES ->
          Profiles.of(
              data,
              marked,
              List.of(
                  new Profiles.Component(
                      mean.title().toLowerCase(Locale.ROOT),
                      mean.field(),
                      deviation.squared(),
                      values)));
    };
  }

  private static FieldPlot<?> coloured(
      Function<Function<Points, double[]>, FieldPlot<?>> view, Layer layer) {
    return view.apply(layer.field()).title(layer.title());
  }

  private Figure pair(FieldPlot<?> mean, FieldPlot<?> deviation, double[] values) {
    Points at = data.select(marked);
    // On a lit surface, shade would pass for a darker blue. On a graph, pale marks would vanish.
    return Plot.row(
        values.length == 0 ? mean.markers(at) : mean.markers(at, values),
        deviation
            .colours(mean.turns() || kind() == Kind.GRAPH ? ColourMap.VIRIDIS : ColourMap.BLUES)
            .markers(at, kind() == Kind.GRAPH ? OBSERVED : Color.BLACK));
  }

  Figure vector(VectorPosterior posterior) {
    double[][] all = posterior.observedVectors();
    double[][] observed =
        Arrays.stream(marked).mapToObj(point -> all[point]).toArray(double[][]::new);
    return switch (kind()) {
      case MAP ->
          arrows(
              map().field(posterior::uncertainty), map().stage().lattice(16), posterior, observed);
      case SURFACE ->
          arrows(
              Plot.surface(manifold, posterior::uncertainty).size(440, 400),
              spread(700),
              posterior,
              observed);
      case PLANE -> {
        Points grid = new CoordinateGrid(data, 22).points;
        Chart chart =
            quiver(
                heat(posterior::uncertainty)
                    .size(480, 420)
                    .colours(ColourMap.BLUES)
                    .colourLabel(UNCERTAINTY),
                "mean",
                grid,
                posterior.mean(grid),
                Color.BLACK);
        yield quiver(chart, "observed", data.select(marked), observed, OBSERVED);
      }
      case GRAPH, PROFILES ->
          Profiles.of(
              data,
              marked,
              IntStream.range(0, manifold.dimension())
                  .mapToObj(
                      axis ->
                          new Profiles.Component(
                              "component " + (axis + 1),
                              z -> column(posterior.mean(z), axis),
                              z -> column(posterior.variance(z), axis),
                              column(observed, axis)))
                  .toList());
    };
  }

  private static double[] column(double[][] rows, int axis) {
    return Arrays.stream(rows).mapToDouble(row -> row[axis]).toArray();
  }

  private <P extends FieldPlot<P>> P arrows(
      P plot, Points grid, VectorPosterior posterior, double[][] observed) {
    return plot.colours(ColourMap.BLUES)
        .colourLabel(UNCERTAINTY)
        .arrows(grid, posterior.mean(grid))
        .arrows(data.select(marked), observed, OBSERVED);
  }

  private MapPlot map() {
    return Objects.requireNonNull(map);
  }

  /** Nodes of the drawn surface, each the furthest from those before it. */
  private Points spread(int count) {
    Drawable drawable = manifold.require(Drawable.class, "A picture");
    double[] positions = drawable.nodePositions();
    double[] gaps = new double[positions.length / 3];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    IntStream.Builder chosen = IntStream.builder();
    int next = 0;
    for (int taken = 0; taken < count && gaps[next] > 0; taken++) {
      Work.checkInterrupt();
      chosen.add(next);
      ScreenVector last = ScreenVector.at(positions, next);
      next = 0;
      for (int node = 0; node < gaps.length; node++) {
        gaps[node] = Math.min(gaps[node], ScreenVector.at(positions, node).plus(-1, last).length());
        next = gaps[node] > gaps[next] ? node : next;
      }
    }
    return drawable.nodes().select(chosen.build().toArray());
  }

  private Chart heat(Function<Points, double[]> field) {
    CoordinateGrid grid = new CoordinateGrid(data, 160);
    double[] values = grid.values(field);
    int side = grid.axis(0).length;
    return Plot.chart("first coordinate", "second coordinate")
        .heatMap(
            grid.axis(0),
            grid.axis(1),
            IntStream.range(0, side)
                .mapToObj(row -> Arrays.copyOfRange(values, row * side, (row + 1) * side))
                .toArray(double[][]::new));
  }

  private Chart plane(Function<Points, double[]> field) {
    Chart chart = heat(field).size(380, 350);
    Points at = data.select(marked);
    return marked.length == 0
        ? chart
        : chart.dots("", at.column(0), at.column(1)).colour(Color.BLACK);
  }

  /**
   * A chart's arrows are rates of the coordinates, which a small step finds from frame components.
   */
  private Chart quiver(Chart chart, String name, Points points, double[][] vectors, Color colour) {
    if (points.size() == 0) {
      return chart;
    }
    double[] flat = Arrays.stream(vectors).flatMapToDouble(Arrays::stream).toArray();
    double largest = Range.of(Arrays.stream(flat).map(Math::abs).toArray()).high();
    double time =
        largest == 0 ? 1 : 1e-6 * Range.of(new CoordinateGrid(data, 2).axis(0)).span() / largest;
    TangentFrames frames = manifold.require(TangentFrames.class, "An arrow");
    Points ahead =
        frames.move(points, Arrays.stream(flat).map(component -> time * component).toArray());
    Points behind =
        frames.move(points, Arrays.stream(flat).map(component -> -time * component).toArray());
    double[][] rates = new double[2][points.size()];
    for (int entry = 0; entry < flat.length; entry++) {
      int point = entry / 2;
      int axis = entry % 2;
      double one = ahead.coordinate(point, axis) - points.coordinate(point, axis);
      double other = points.coordinate(point, axis) - behind.coordinate(point, axis);
      // An angle may wrap on one side.
      rates[axis][point] = (Math.abs(one) < Math.abs(other) ? one : other) / time;
    }
    return chart
        .arrows(name, points.column(0), points.column(1), rates[0], rates[1])
        .colour(colour);
  }
}
