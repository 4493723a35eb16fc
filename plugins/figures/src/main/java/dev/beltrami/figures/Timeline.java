package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.chart.DateTicks;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Observations on a product of a space and a time, as places and times. */
final class Timeline {
  /** An observation belongs to a time if it is within this fraction of the data's duration. */
  private static final double NEAR = 0.02;

  final Points places;
  final double[] times;
  final boolean hasDates;

  /** The data's columns that hold the time itself, which a trend may name. */
  final List<String> timeColumns;

  private final Manifold manifold;
  private final Factored product;
  private final int timeFactor;

  /** In a manifold of two factors, time is the last one that has a single coordinate. */
  private static Optional<Integer> timeFactor(Points data) {
    return data.manifold()
        .capability(Factored.class)
        .filter(product -> product.factors().size() == 2)
        .flatMap(
            product ->
                List.of(1, 0).stream()
                    .filter(factor -> product.factors().get(factor).dimension() == 1)
                    .filter(factor -> product.project(data.range(0, 0), factor).width() == 1)
                    .findFirst());
  }

  /** Whether the data lie on a surface or a graph times a line, which is best shown in slices. */
  static boolean suitsMaps(Points data) {
    return data.size() > 0
        && Double.isInfinite(data.manifold().volume())
        && timeFactor(data)
            .map(
                time ->
                    data.manifold()
                        .require(Factored.class, "A figure in time")
                        .factors()
                        .get(1 - time))
            .filter(space -> space.dimension() == 2 || space.capability(Network.class).isPresent())
            .isPresent();
  }

  /** Times are dates if the caller says so, or if they came from a table's column of dates. */
  Timeline(Points data, boolean areDates) {
    manifold = data.manifold();
    timeFactor =
        timeFactor(data)
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "A figure at chosen times or places needs a posterior on the product of a space and a line, such as Product.of(sphere, Euclidean.of(1)), and this one is on "
                            + data.manifold()
                            + "."));
    product = manifold.require(Factored.class, "A figure in time");
    places = product.project(data, 1 - timeFactor);
    times = product.project(data, timeFactor).flat();
    timeColumns =
        data.columnNames().stream()
            .filter(name -> !data.isCategorical(name) && Arrays.equals(data.column(name), times))
            .toList();
    hasDates =
        areDates
            || timeColumns.stream().anyMatch(name -> data.columnNames().contains(name + " (text)"));
  }

  /** A date as ISO 8601 writes it, in days since 1970. Without a zone it is in UTC. */
  static double days(String date) {
    String text = date.strip().replace(' ', 'T');
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.contains("T") ? text : text + "T00:00",
              OffsetDateTime::from,
              LocalDateTime::from);
      return DateTicks.days(
          parsed instanceof OffsetDateTime zoned
              ? zoned.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()
              : LocalDateTime.from(parsed));
    } catch (DateTimeParseException unreadable) {
      throw new BeltramiException(
          "\"" + date + "\" is not a date. Write it as 2024-01-20 or 2024-01-20T06:00.",
          unreadable);
    }
  }

  /** A time in a title, with the digits that tell it from others. */
  String label(double time) {
    if (!hasDates) {
      return "time "
          + (Math.abs(time) < 1e4
              ? Numbers.brief(time)
              : BigDecimal.valueOf(time).stripTrailingZeros().toPlainString());
    }
    LocalDateTime date = DateTicks.date(time);
    return date.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? date.toLocalDate().toString()
        : date.toString().replace('T', ' ');
  }

  /**
   * Points of the space as they are, or the places of points of the product, with their columns.
   */
  Points placesOf(Points points) {
    return points.manifold().equals(manifold)
        ? product.project(points, 1 - timeFactor).withColumnsOf(points)
        : points.requireOn(places.manifold());
  }

  /** Each place at its time. */
  Points join(Points where, double[] when) {
    int width = where.width();
    double[] flat = new double[when.length * (width + 1)];
    double[] own = where.flat();
    for (int point = 0; point < when.length; point++) {
      int start = point * (width + 1);
      System.arraycopy(own, point * width, flat, start + 1 - timeFactor, width);
      flat[start + timeFactor * width] = when[point];
    }
    Points joined = Points.of(manifold, width + 1, flat).withColumnsOf(where);
    for (String name : timeColumns) {
      joined = joined.with(name, when);
    }
    return joined;
  }

  /** The observed times that lie a sixth, half and five sixths of the way through the data. */
  double[] typicalTimes() {
    double[] sorted = Arrays.stream(times).sorted().toArray();
    return IntStream.of(1, 3, 5)
        .mapToDouble(sixths -> sorted[(int) ((long) sixths * sorted.length / 6)])
        .distinct()
        .toArray();
  }

  /** For each place, its observation that is nearest to a time, if that is near at all. */
  int[] observedAround(double time) {
    Map<List<Double>, List<Integer>> byPlace =
        IntStream.range(0, times.length)
            .boxed()
            .collect(Collectors.groupingBy(this::placeOf, LinkedHashMap::new, Collectors.toList()));
    double[] gaps = byPlace.values().stream().flatMapToDouble(this::gaps).sorted().toArray();
    // The next reading of a series belongs to another time, however long the series is.
    double reach =
        Math.min(
            NEAR * Range.of(times).span(),
            gaps.length == 0 ? Double.POSITIVE_INFINITY : 0.499 * gaps[gaps.length / 2]);
    Comparator<Integer> byLag = Comparator.comparingDouble(point -> Math.abs(times[point] - time));
    return byPlace.values().stream()
        .mapToInt(series -> Collections.min(series, byLag))
        .filter(point -> Math.abs(times[point] - time) <= reach)
        .toArray();
  }

  private List<Double> placeOf(int point) {
    return IntStream.range(0, places.width())
        .mapToObj(axis -> places.coordinate(point, axis))
        .toList();
  }

  private DoubleStream gaps(List<Integer> series) {
    double[] own = series.stream().mapToDouble(point -> times[point]).sorted().distinct().toArray();
    return IntStream.range(1, own.length).mapToDouble(next -> own[next] - own[next - 1]);
  }
}
