package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Scores;
import dev.beltrami.inference.VectorPosterior;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.knowm.xchart.internal.chartpart.IChart;

/** Where every figure starts. */
public final class Plot {
  private Plot() {}

  /**
   * A posterior's mean, its uncertainty and its data, in a view that suits its manifold. A map
   * shows the data's own region if they cover a small part of the globe.
   *
   * <p>A trend or an offset that needs columns is left out, of the field and of the data, and the
   * titles say so. The standard deviation is then that at typical values of the columns. Data that
   * are not on the latent field's scale, such as counts, are marked without their values.
   *
   * <p>A surface times a line is shown at three of the observed times.
   */
  public static Figure posterior(Posterior posterior) {
    return scalar(posterior, PosteriorViews::around);
  }

  private static Figure scalar(Posterior posterior, Function<Points, PosteriorViews> view) {
    return Timeline.suitsMaps(posterior.observedPoints())
        ? new TimeSlices(posterior, false, view).atTypicalTimes()
        : view.apply(posterior.observedPoints()).scalar(posterior);
  }

  /**
   * A posterior on the product of a space and a line, at chosen times. All the means share one
   * colour scale, and all the standard deviations another. Each time has its own data marked.
   *
   * @throws BeltramiException if the manifold is no such product
   */
  public static Figure posterior(Posterior posterior, double[] times) {
    return new TimeSlices(posterior, false, PosteriorViews::around).at(times);
  }

  /**
   * The same at dates, where time is in days since 1970.
   *
   * @param dates such as "2024-01-20" or "2024-01-20T06:00", in UTC unless they name a zone
   */
  public static Figure posterior(Posterior posterior, String... dates) {
    return new TimeSlices(posterior, true, PosteriorViews::around)
        .at(Arrays.stream(dates).mapToDouble(Timeline::days).toArray());
  }

  /**
   * As {@link #posterior(Posterior, String...)}, for dates of {@code java.time}.
   *
   * @param dates each a {@code LocalDate} or {@code LocalDateTime}, both taken to be in UTC, or an
   *     {@code Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}
   */
  public static Figure posterior(Posterior posterior, Temporal... dates) {
    return posterior(
        posterior, Arrays.stream(dates).map(Temporal::toString).toArray(String[]::new));
  }

  /**
   * A posterior on the product of a space and a line, as a series at each of some places: the mean,
   * its 95% band, and the observations at or near the place. Counts and the like are drawn on their
   * own scale, with the range that holds 95% of new observations.
   *
   * @param places from 1 to 60 points of the space, or of the product, whose times are ignored. The
   *     trend is drawn if they carry its columns, which are then held constant in time
   * @throws BeltramiException if the manifold is no such product
   */
  public static Figure posterior(Posterior posterior, Points places) {
    return new PlaceSeries(posterior, false).at(places);
  }

  /** The same from one time to another, which may lie beyond the data. */
  public static Figure posterior(Posterior posterior, Points places, double from, double to) {
    return new PlaceSeries(posterior, false).at(places, from, to);
  }

  /** The same from one date to another, where time is in days since 1970. */
  public static Figure posterior(Posterior posterior, Points places, String from, String to) {
    return new PlaceSeries(posterior, true).at(places, Timeline.days(from), Timeline.days(to));
  }

  /** The same between two dates such as {@code LocalDate}s, in UTC unless they have a zone. */
  public static Figure posterior(Posterior posterior, Points places, Temporal from, Temporal to) {
    return posterior(posterior, places, from.toString(), to.toString());
  }

  /**
   * The same on maps of a region, in degrees, as for {@link MapPlot#region}. From −90 to 90 and
   * from −180 to 180 is the world.
   *
   * @throws BeltramiException if the manifold is not {@link Geographic}
   */
  public static Figure posterior(
      Posterior posterior, double south, double north, double west, double east) {
    return scalar(posterior, data -> PosteriorViews.within(data, south, north, west, east));
  }

  /** A vector field's mean as arrows over its uncertainty, with the observations in red. */
  public static Figure posterior(VectorPosterior posterior) {
    return PosteriorViews.around(posterior.observedPoints()).vector(posterior);
  }

  /**
   * The same on a map of a region, in degrees, as for {@link MapPlot#region}.
   *
   * @throws BeltramiException if the manifold is not {@link Geographic}
   */
  public static Figure posterior(
      VectorPosterior posterior, double south, double north, double west, double east) {
    return PosteriorViews.within(posterior.observedPoints(), south, north, west, east)
        .vector(posterior);
  }

  /**
   * Checks a model by its leave-one-out predictions: standardised residuals against predictions, a
   * QQ plot, the coverage of intervals against their level, and the empirical variogram of the data
   * without their trend against the fitted one. A kernel with a length for each of several axes
   * gets a variogram for each. Where a variogram does not apply, as for counts, a histogram of the
   * residuals takes its place and says why.
   *
   * @throws BeltramiException if the posterior cannot leave observations out, as when it keeps only
   *     sufficient statistics
   */
  public static Panels diagnostics(Posterior posterior) {
    return DiagnosticViews.leavingOneOut(posterior::leaveOneOut).with(posterior);
  }

  /**
   * The same with the residuals of other scores, such as those of a cross-validation or of held-out
   * data. The variogram is that of the posterior's own data.
   */
  public static Panels diagnostics(Posterior posterior, Scores scores) {
    return new DiagnosticViews(scores).with(posterior);
  }

  /**
   * Checks a vector field by its leave-one-out predictions. The residuals are those of the frame
   * components, and a histogram of them takes the place of the variogram.
   */
  public static Panels diagnostics(VectorPosterior posterior) {
    return DiagnosticViews.leavingOneOut(posterior::leaveOneOut)
        .withoutVariogram(DiagnosticViews.VECTORS);
  }

  /** The same with the residuals of other scores, such as those of held-out vectors. */
  public static Panels diagnostics(VectorPosterior posterior, Scores scores) {
    return new DiagnosticViews(scores).withoutVariogram(DiagnosticViews.VECTORS);
  }

  /** Checks any scores, of numbers or of vectors, with a histogram in place of the variogram. */
  public static Panels diagnostics(Scores scores) {
    return new DiagnosticViews(scores).alone();
  }

  /**
   * A histogram of counts, as drawn by {@link Chart#histogram(String, double[])}.
   *
   * @param label of the horizontal axis
   */
  public static Chart histogram(String label, double[] values) {
    return chart(label, "count").histogram("", values);
  }

  /**
   * A field on a manifold that can be drawn, such as {@code Plot.surface(dragon, posterior::mean)}.
   */
  public static SurfacePlot surface(Manifold manifold, Function<Points, double[]> field) {
    return surfaceOf(drawable(manifold), field);
  }

  /** A field by its values at the manifold's {@link Drawable#nodes}: on a mesh, at its vertices. */
  public static SurfacePlot surface(Manifold manifold, double[] values) {
    return surface(manifold, unused -> values);
  }

  /** A manifold with no field, to put markers and paths on. */
  public static SurfacePlot surface(Manifold manifold) {
    return surfaceOf(drawable(manifold));
  }

  /** A field on a chosen view of a manifold, such as a window of a cylinder. */
  public static SurfacePlot surfaceOf(Drawable drawable, Function<Points, double[]> field) {
    return SurfacePlot.of(drawable, field);
  }

  /** A chosen view of a manifold, with no field. */
  public static SurfacePlot surfaceOf(Drawable drawable) {
    return SurfacePlot.of(drawable, null);
  }

  /**
   * Draws a field on the vertices of a graph, or a flow on its edges, as in {@code
   * Plot.graph(roads, posterior::mean)}. A function on edges that is the same in both directions,
   * such as a standard deviation, is drawn without arrows.
   *
   * @throws BeltramiException if the manifold is not a {@link Network}
   */
  public static GraphPlot graph(Manifold graph, Function<Points, double[]> field) {
    return GraphPlot.of(graph, field);
  }

  /**
   * Draws a field on a graph from its values.
   *
   * @param values one for each of {@code allVertices()}, or for a flow each of {@code allEdges()}.
   *     NaN is drawn in grey
   * @throws BeltramiException if their number is wrong, or the manifold is not a {@link Network}
   */
  public static GraphPlot graph(Manifold graph, double[] values) {
    return GraphPlot.ofValues(graph, values);
  }

  /** Draws a graph with no field, to put markers and paths on. */
  public static GraphPlot graph(Manifold graph) {
    return GraphPlot.ofValues(graph, null);
  }

  /**
   * Draws a field in the view that suits its manifold: as a {@link #graph}, a {@link #map} or a
   * {@link #surface}.
   *
   * @throws BeltramiException if the manifold has none of these views
   */
  public static FieldPlot<?> field(Manifold manifold, Function<Points, double[]> field) {
    if (manifold.capability(Network.class).isPresent()) {
      return graph(manifold, field);
    }
    return manifold.capability(Geographic.class).isPresent()
            || manifold.capability(Regional.class).isPresent()
        ? map(manifold, field)
        : surface(manifold, field);
  }

  private static Drawable drawable(Manifold manifold) {
    return manifold.require(Drawable.class, "A picture");
  }

  /**
   * A map with coastlines and a graticule, of a manifold that is {@link Geographic}, or a map of
   * the mesh of a region.
   */
  public static MapPlot map(Manifold manifold) {
    return MapPlot.of(manifold);
  }

  /** A map with a colour field, such as {@code Plot.map(sphere, posterior::mean)}. */
  public static MapPlot map(Manifold manifold, Function<Points, double[]> field) {
    return map(manifold).field(field);
  }

  /** An empty chart with these axis labels. */
  public static Chart chart(String xLabel, String yLabel) {
    return Chart.of(xLabel, yLabel, List.of());
  }

  /** An empty chart for bars and boxes. The categories stand at x = 0, 1, 2 and so on. */
  public static Chart chart(List<String> categories, String yLabel) {
    return Chart.of("", yLabel, categories);
  }

  /** A chart made with XChart itself, to save or to put in panels. It keeps its own style. */
  public static Figure of(IChart chart) {
    return new XChartFigure(Figure.Caption.NONE, chart);
  }

  /** Figures side by side. */
  public static Panels row(Figure... figures) {
    return grid(figures.length, List.of(figures));
  }

  /** Figures one above another. */
  public static Panels column(Figure... figures) {
    return grid(1, List.of(figures));
  }

  /** Figures in rows of so many. */
  public static Panels grid(int columns, List<? extends Figure> figures) {
    return Panels.of(columns, List.copyOf(figures));
  }
}
