package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.chart.DateTicks;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import java.awt.Color;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A posterior in space and time, as a curve with a band at each of some places. */
final class PlaceSeries {
  private static final int TIMES = 241;
  private static final int MOST_PLACES = 60;

  /** A place with fewer observations of its own is shown with those of its neighbours. */
  private static final int FEW = 12;

  private final Posterior posterior;
  private final Timeline timeline;

  PlaceSeries(Posterior posterior, boolean areDates) {
    this.posterior = posterior;
    timeline = new Timeline(posterior.observedPoints(), areDates);
  }

  /** Over the time of the data. */
  Figure at(Points places) {
    Range observed = Range.of(timeline.times);
    if (!(observed.span() > 0)) {
      throw new BeltramiException(
          "The data span no time, so say when the series begin and end: Plot.posterior(posterior, places, from, to).");
    }
    return at(places, observed.at(-0.02), observed.at(1.02));
  }

  Figure at(Points points, double from, double to) {
    if (from >= to && Double.isFinite(from - to)) {
      throw new BeltramiException(
          "A series must end after it begins, but this one runs from %s to %s."
              .formatted(timeline.label(from), timeline.label(to)));
    }
    Range period = Range.chosen(from, to, "a series");
    Points places = timeline.placesOf(points);
    if (places.size() == 0 || places.size() > MOST_PLACES) {
      throw new BeltramiException(
          "A figure has room for series at 1 to %d places, not %d. Choose some with select(…)."
              .formatted(MOST_PLACES, places.size()));
    }
    return PosteriorLayers.draw(
        posterior,
        Stream.concat(places.columnNames().stream(), timeline.timeColumns.stream()).toList(),
        layers ->
            Plot.grid(
                places.size() == 4 ? 2 : 3,
                IntStream.range(0, places.size())
                    .mapToObj(place -> chart(layers, places.select(place), period))
                    .toList()));
  }

  private Chart chart(PosteriorLayers layers, Points place, Range period) {
    double[] times = Numbers.linspace(period.low(), period.high(), TIMES);
    Points line = timeline.join(place.select(new int[TIMES]), times);
    Chart chart =
        Plot.chart(timeLabel(period), "value")
            .size(400, 290)
            .xRange(period.low(), period.high())
            .title(title(place));
    chart = timeline.hasDates ? chart.dateAxis() : chart;
    // Counts and the like are drawn on their own scale, if the place says all that needs.
    if (!layers.holdsObservations
        && layers.hasTrend
        && line.columnNames().containsAll(posterior.likelihood().columns())) {
      String name = "expected observation, 95% range";
      return withData(
          chart
              .band(
                  name,
                  times,
                  posterior.observationQuantile(line, 0.025),
                  posterior.observationQuantile(line, 0.975))
              .line(name, times, posterior.observationMean(line)),
          layers,
          place,
          period);
    }
    chart =
        Profiles.curve(
            chart,
            layers.mean.title().toLowerCase(Locale.ROOT),
            times,
            layers.mean.field().apply(line),
            layers.deviation.squared().apply(line));
    return layers.holdsObservations ? withData(chart, layers, place, period) : chart;
  }

  private String timeLabel(Range period) {
    if (!timeline.hasDates) {
      return "time";
    }
    // The ticks of a short period may not include a midnight, which names the day.
    return period.span() < 1 ? "UTC, from " + DateTicks.date(period.low()).toLocalDate() : "UTC";
  }

  /** With a trend, the observations of other places are moved to this place's level. */
  private double[] observed(PosteriorLayers layers, Points place, int[] chosen) {
    double[] values = layers.observed(chosen);
    if (layers.hasTrend) {
      double[] there = posterior.trendAt(posterior.observedPoints().select(chosen));
      double[] here =
          posterior.trendAt(timeline.join(place.select(new int[chosen.length]), times(chosen)));
      Arrays.setAll(values, point -> values[point] + (here[point] - there[point]));
    }
    return values;
  }

  private double[] times(int[] chosen) {
    return Arrays.stream(chosen).mapToDouble(point -> timeline.times[point]).toArray();
  }

  private Chart withData(Chart chart, PosteriorLayers layers, Points place, Range period) {
    double[] distances = place.manifold().distances(place, timeline.places).data;
    int[] during =
        IntStream.range(0, distances.length)
            .filter(
                point ->
                    timeline.times[point] >= period.low() && timeline.times[point] <= period.high())
            .filter(point -> Double.isFinite(distances[point]))
            .toArray();
    double[] sorted =
        Arrays.stream(during).mapToDouble(point -> distances[point]).sorted().toArray();
    if (sorted.length == 0) {
      return chart;
    }
    // The same place may differ by rounding, as its longitude does after a whole turn.
    double same = 1e-9 * sorted[sorted.length - 1];
    double reach = sorted[Math.min(FEW, sorted.length) - 1];
    int[] near =
        Arrays.stream(during)
            .filter(point -> distances[point] > same && distances[point] <= reach)
            .toArray();
    int[] here = Arrays.stream(during).filter(point -> distances[point] <= same).toArray();
    Chart drawn = chart;
    if (near.length > 0) {
      double[] values = layers.holdsObservations ? observed(layers, place, near) : raw(near);
      boolean isMoved = layers.hasTrend && !Arrays.equals(values, raw(near));
      String name =
          "observed up to %s away%s"
              .formatted(
                  Numbers.brief(
                      new BigDecimal(reach)
                          .round(new MathContext(2, RoundingMode.UP))
                          .doubleValue()),
                  isMoved ? ", adjusted for the trend" : "");
      drawn = drawn.dots(name, times(near), values).colour(Color.GRAY);
    }
    return here.length == 0
        ? drawn
        : drawn
            .dots(
                "observed here",
                times(here),
                layers.holdsObservations ? layers.observed(here) : raw(here))
            .colour(Color.BLACK);
  }

  private double[] raw(int[] chosen) {
    double[] all = posterior.observedValues();
    return Arrays.stream(chosen).mapToDouble(point -> all[point]).toArray();
  }

  private static String title(Points place) {
    return Stream.concat(
            Stream.of("name", "station")
                .filter(
                    column -> place.columnNames().contains(column) && place.isCategorical(column))
                .map(column -> place.categories(column)[0])
                .filter(name -> !name.isEmpty())
                .limit(1),
            Stream.of(position(place)))
        .collect(Collectors.joining(", "));
  }

  private static String position(Points place) {
    Manifold space = place.manifold();
    Optional<Geographic> map = space.capability(Geographic.class);
    if (map.isPresent()) {
      return degrees(map.get().latitudes(place)[0], "N", "S")
          + " "
          + degrees(map.get().longitudes(place)[0], "E", "W");
    }
    // A mesh's own coordinates are vertices and weights, which tell a reader nothing.
    double[] coordinates =
        space
            .capability(Embedded.class)
            .filter(unused -> place.width() > space.dimension())
            .map(ambient -> ambient.embed(place).data)
            .orElseGet(place::flat);
    return Arrays.stream(coordinates)
        .mapToObj(Numbers::brief)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private static String degrees(double angle, String positive, String negative) {
    return String.format(Locale.ROOT, "%.2f°%s", Math.abs(angle), angle < 0 ? negative : positive);
  }
}
