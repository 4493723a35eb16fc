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

/**
 * Creates figures: pictures of posteriors, checks of a model, surfaces, maps, graphs and charts. A
 * notebook shows a figure that is the value of a cell, and {@link Figure#save(String)} writes it to
 * a file.
 *
 * <pre>{@code
 * Plot.posterior(posterior).save("posterior.pdf");
 * Plot.map(earth, posterior::mean).markers(stations).colourLabel("°C");
 * Plot.chart("time", "height").line("model", t, mean).dots("data", t, y);
 * }</pre>
 */
public final class Plot {
  private Plot() {}

  /**
   * Draws a posterior's mean, its standard deviation and its data, in a view that suits its
   * manifold. If the data cover a small part of the globe, the maps show only that part. The
   * product of a surface and a line is shown at three of the observed times.
   *
   * <p>If a trend or an offset needs covariates, such as an elevation, it is subtracted from both
   * the mean and the data, and the titles say so. The standard deviation is then that at typical
   * values of the covariates. Data that are not on the scale of the latent field, such as counts,
   * are marked without their values. The data are not marked if more than 1000 are in view.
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
   * Draws a posterior on the product of a space and a line at chosen times. All the means share one
   * colour scale, and all the standard deviations another. Each panel marks the data from its own
   * time.
   *
   * @param times one or more coordinates on the line
   * @throws BeltramiException if the manifold is not such a product, or a time is not finite
   */
  public static Figure posterior(Posterior posterior, double[] times) {
    return new TimeSlices(posterior, false, PosteriorViews::around).at(times);
  }

  /**
   * Draws a posterior in space and time at chosen dates, as {@link #posterior(Posterior, double[])}
   * does at times. The model's time must be in days since 1970.
   *
   * @param dates such as "2024-01-20" or "2024-01-20T06:00", in UTC unless they name a zone
   * @throws BeltramiException if a date cannot be read, or the manifold is not the product of a
   *     space and a line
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
   * Draws a posterior on the product of a space and a line as a time series at each of some places.
   * Each shows the mean, its 95% band, and the observations at or near the place, over the period
   * of the data. For counts, labels and positive amounts it shows the expected observation, with
   * the range that holds 95% of new observations.
   *
   * @param places from 1 to 60 points of the space, or of the product, whose times are ignored. The
   *     trend is included if they carry its columns, which are then held constant in time
   * @throws BeltramiException if the manifold is not such a product, the number of places is out of
   *     range, or all the data have the same time
   */
  public static Figure posterior(Posterior posterior, Points places) {
    return new PlaceSeries(posterior, false).at(places);
  }

  /**
   * Draws time series at some places, as {@link #posterior(Posterior, Points)} does, over a chosen
   * period. The period may reach beyond the data.
   *
   * @param from the first time, as a coordinate on the line
   * @param to the last time
   * @throws BeltramiException unless {@code from} is before {@code to}
   */
  public static Figure posterior(Posterior posterior, Points places, double from, double to) {
    return new PlaceSeries(posterior, false).at(places, from, to);
  }

  /**
   * Draws time series at some places, as {@link #posterior(Posterior, Points)} does, between two
   * dates. The model's time must be in days since 1970.
   *
   * @param from the start, such as "2024-01-20" or "2024-01-20T06:00", in UTC unless it names a
   *     zone
   * @param to the end. A date without a time of day means the midnight at which that day begins
   * @throws BeltramiException if a date cannot be read, or {@code from} is not before {@code to}
   */
  public static Figure posterior(Posterior posterior, Points places, String from, String to) {
    return new PlaceSeries(posterior, true).at(places, Timeline.days(from), Timeline.days(to));
  }

  /**
   * As {@link #posterior(Posterior, Points, String, String)}, for dates of {@code java.time}. Each
   * is a {@code LocalDate} or {@code LocalDateTime}, both taken to be in UTC, or an {@code
   * Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}.
   */
  public static Figure posterior(Posterior posterior, Points places, Temporal from, Temporal to) {
    return posterior(posterior, places, from.toString(), to.toString());
  }

  /**
   * Draws a posterior as {@link #posterior(Posterior)} does, on maps of a chosen region. The limits
   * are in degrees, as for {@link MapPlot#region}: −90, 90, −180, 180 is the whole world.
   *
   * @throws BeltramiException if the manifold has no map, or the limits do not describe a region
   */
  public static Figure posterior(
      Posterior posterior, double south, double north, double west, double east) {
    return scalar(posterior, data -> PosteriorViews.within(data, south, north, west, east));
  }

  /**
   * Draws the posterior mean of a vector field as arrows, over colours that show its root mean
   * square error. The observations are red arrows. A manifold that has no picture gets a curve for
   * each component.
   */
  public static Figure posterior(VectorPosterior posterior) {
    return PosteriorViews.around(posterior.observedPoints()).vector(posterior);
  }

  /**
   * Draws a vector field as {@link #posterior(VectorPosterior)} does, on a map of a chosen region.
   * The limits are in degrees, as for {@link MapPlot#region}.
   *
   * @throws BeltramiException if the manifold has no map, or the limits do not describe a region
   */
  public static Figure posterior(
      VectorPosterior posterior, double south, double north, double west, double east) {
    return PosteriorViews.within(posterior.observedPoints(), south, north, west, east)
        .vector(posterior);
  }

  /**
   * Checks a model by its leave-one-out predictions, in four panels: standardised residuals against
   * predictions, a QQ plot, the coverage of intervals against their level, and the empirical
   * variogram of the detrended data against the fitted one. A kernel with a length scale for each
   * of several axes gets a variogram for each. Where a variogram does not apply, as for counts, a
   * histogram of the residuals takes its place, and its title says why.
   *
   * @throws BeltramiException if the posterior cannot leave observations out, as when it keeps only
   *     sufficient statistics, or if a prediction has no variance
   */
  public static Panels diagnostics(Posterior posterior) {
    return DiagnosticViews.leavingOneOut(posterior::leaveOneOut).with(posterior);
  }

  /**
   * Checks a model as {@link #diagnostics(Posterior)} does, but by other predictions. The variogram
   * is still that of the posterior's own data.
   *
   * @param scores of a cross-validation, or of held-out data as from {@code posterior.score(z, y)}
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

  /**
   * Checks a vector field as {@link #diagnostics(VectorPosterior)} does, but by other predictions.
   *
   * @param scores of a cross-validation or of held-out vectors
   */
  public static Panels diagnostics(VectorPosterior posterior, Scores scores) {
    return new DiagnosticViews(scores).withoutVariogram(DiagnosticViews.VECTORS);
  }

  /** Checks any scores, of numbers or of vectors, with a histogram in place of the variogram. */
  public static Panels diagnostics(Scores scores) {
    return new DiagnosticViews(scores).alone();
  }

  /**
   * Draws a histogram of counts, with the bins of {@link Chart#histogram(String, double[])}.
   *
   * @param label the text under the horizontal axis
   * @param values the sample, from which NaN is left out
   * @throws BeltramiException if a value is infinite, or all are NaN
   */
  public static Chart histogram(String label, double[] values) {
    return chart(label, "count").histogram("", values);
  }

  /**
   * Draws a field as colours on a manifold, as in {@code Plot.surface(dragon, posterior::mean)}.
   *
   * @param field returns one value for each of the points that it is given. NaN is drawn in grey
   * @throws BeltramiException if the manifold is not {@link Drawable}, or the field returns the
   *     wrong number of values or an infinite one
   */
  public static SurfacePlot surface(Manifold manifold, Function<Points, double[]> field) {
    return surfaceOf(drawable(manifold), field);
  }

  /**
   * Draws a field on a manifold from its values.
   *
   * @param values one for each of the manifold's {@link Drawable#nodes}, which on a mesh are its
   *     vertices. NaN is drawn in grey
   * @throws BeltramiException if the manifold is not {@link Drawable}, the number of values is
   *     wrong, or one is infinite
   */
  public static SurfacePlot surface(Manifold manifold, double[] values) {
    return surface(manifold, unused -> values);
  }

  /**
   * Draws a manifold with no field, to put markers and paths on.
   *
   * @throws BeltramiException if the manifold is not {@link Drawable}
   */
  public static SurfacePlot surface(Manifold manifold) {
    return surfaceOf(drawable(manifold));
  }

  /** Draws a field on a chosen part of a manifold, such as {@code cylinder.window(low, high)}. */
  public static SurfacePlot surfaceOf(Drawable drawable, Function<Points, double[]> field) {
    return SurfacePlot.of(drawable, field);
  }

  /** Draws a chosen part of a manifold, with no field. */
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
   * Draws a map with coastlines and lines of latitude and longitude, but no field. It shows the
   * whole world, or for the mesh of a region, that region.
   *
   * @throws BeltramiException if the manifold is neither {@link Geographic} nor {@link Regional}
   */
  public static MapPlot map(Manifold manifold) {
    return MapPlot.of(manifold);
  }

  /**
   * Draws a field as colours on a map, as in {@code Plot.map(earth, posterior::mean)}. For a field
   * that exists only in one region, use {@code Plot.map(earth).region(…).field(…)} instead.
   *
   * @param field as for {@link MapPlot#field}
   * @throws BeltramiException if the manifold is neither {@link Geographic} nor {@link Regional}
   */
  public static MapPlot map(Manifold manifold, Function<Points, double[]> field) {
    return map(manifold).field(field);
  }

  /**
   * Starts an empty chart with these axis labels. Add series to it with the methods of {@link
   * Chart}.
   */
  public static Chart chart(String xLabel, String yLabel) {
    return Chart.of(xLabel, yLabel, List.of());
  }

  /**
   * Starts an empty chart for bars and box plots. The categories stand at x = 0, 1, 2 and so on.
   */
  public static Chart chart(List<String> categories, String yLabel) {
    return Chart.of("", yLabel, categories);
  }

  /**
   * Turns a chart made with XChart itself into a figure, to save or to put in panels. It keeps its
   * own style.
   */
  public static Figure of(IChart chart) {
    return new XChartFigure(Figure.Caption.NONE, chart);
  }

  /** Puts one or more figures side by side. */
  public static Panels row(Figure... figures) {
    return grid(figures.length, List.of(figures));
  }

  /** Puts one or more figures one above another. */
  public static Panels column(Figure... figures) {
    return grid(1, List.of(figures));
  }

  /**
   * Arranges figures in a grid, which is filled row by row.
   *
   * @param columns the number of figures in a row
   * @throws BeltramiException if there is no figure, or {@code columns} is less than 1
   */
  public static Panels grid(int columns, List<? extends Figure> figures) {
    return Panels.of(columns, List.copyOf(figures));
  }
}
