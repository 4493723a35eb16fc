package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.data.internal.grid.Bilinear;
import dev.beltrami.data.internal.grid.CellPoints;
import dev.beltrami.data.internal.grid.GridSlice;
import dev.beltrami.data.internal.netcdf.CfTime;
import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import dev.beltrami.data.internal.table.Days;
import dev.beltrami.data.internal.table.ManifoldParts;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.time.LocalDateTime;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable of a NetCDF file, or a slice of it. Selecting reads no values: {@link #values} and
 * {@link #at} read just the cells that are left. Immutable and thread-safe.
 */
public final class Grid {
  private final GridSlice slice;
  private final Variable variable;
  private volatile @Nullable Bilinear map;

  static Grid of(NetCdf file, Variable variable) {
    return new Grid(GridSlice.whole(file, variable));
  }

  private Grid(GridSlice slice) {
    this.slice = slice;
    variable = slice.variable;
  }

  GridSlice slice() {
    return slice;
  }

  /** The variable's name in the file. */
  public String name() {
    return variable.name;
  }

  /** As the file spells them, or empty. */
  public String units() {
    return variable.text("units");
  }

  /** The dimensions that have not been selected from, in the file's order. */
  public List<String> dimensions() {
    return slice.free().mapToObj(axis -> slice.axis(axis).name).toList();
  }

  /** The length of each of the {@link #dimensions}. */
  public int[] shape() {
    return slice.free().map(axis -> slice.axis(axis).length).toArray();
  }

  /** The coordinates along a dimension, in the file's units and order; without any, 0, 1, 2… */
  public double[] coordinates(String dimension) {
    int axis = named(dimension);
    return slice.chosen(axis, slice.axis(axis).values());
  }

  /** In degrees, in the file's order. */
  public double[] latitudes() {
    return coordinates(slice.axis(require(Dimension.Role.LATITUDE)).name);
  }

  /** In degrees, in the file's order and range. */
  public double[] longitudes() {
    return coordinates(slice.axis(require(Dimension.Role.LONGITUDE)).name);
  }

  /** The slice at an index of any dimension, such as one member of an ensemble. */
  public Grid select(String dimension, int index) {
    return select(named(dimension), index);
  }

  /** Whether there is a coordinate in units of pressure. */
  public boolean hasLevels() {
    return slice.find(Dimension.Role.PRESSURE) >= 0;
  }

  /** The pressure levels in hPa, whatever the file's unit. Empty if there are none. */
  public double[] levels() {
    int axis = slice.find(Dimension.Role.PRESSURE);
    if (axis < 0) {
      return new double[0];
    }
    slice.axis(axis).sayDoubt();
    return slice.chosen(axis, slice.axis(axis).inHectopascals());
  }

  /** The slice at one of the {@link #levels}. Nothing is interpolated between levels. */
  public Grid level(double hectopascals) {
    int axis = require(Dimension.Role.PRESSURE);
    double[] levels = levels();
    return select(
        axis,
        IntStream.range(0, levels.length)
            .filter(index -> Math.abs(levels[index] - hectopascals) <= 1e-5 * levels[index])
            .findFirst()
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "%s has no level at %s hPa. It has %s."
                            .formatted(
                                variable,
                                Numbers.brief(hectopascals),
                                Arrays.stream(levels)
                                    .limit(200)
                                    .mapToObj(Numbers::brief)
                                    .collect(Collectors.joining(", "))))));
  }

  /** The number of times: 1 for a single moment or a mean, even if the file names no time. */
  public int timeCount() {
    int axis = slice.find(Dimension.Role.TIME);
    return axis < 0 ? 1 : slice.length(axis);
  }

  /**
   * A label for each time: {@code 2022-01-01T06:00} in UTC and the file's calendar, or {@code month
   * 7} where the file gives no dates.
   */
  public List<String> times() {
    int axis = slice.find(Dimension.Role.TIME);
    if (axis < 0) {
      return List.of("no date");
    }
    slice.axis(axis).sayDoubt();
    List<String> labels = slice.axis(axis).labels();
    return slice.isAveraged(axis) ? List.of("mean of " + span(labels)) : slice.chosen(axis, labels);
  }

  /** Whether {@link #dates} has an answer. */
  public boolean hasDates() {
    int axis = slice.find(Dimension.Role.TIME);
    return axis >= 0 && !slice.isAveraged(axis) && slice.axis(axis).dates().isPresent();
  }

  /** The times in UTC. */
  public List<LocalDateTime> dates() {
    requireDates();
    int axis = require(Dimension.Role.TIME);
    slice.axis(axis).sayDoubt();
    return slice.chosen(axis, slice.axis(axis).dates().orElseThrow()).stream()
        .map(CfTime::toDateTime)
        .toList();
  }

  /** The slice at a time, counted from 0. */
  public Grid time(int index) {
    return index == 0 && slice.find(Dimension.Role.TIME) < 0
        ? this
        : select(require(Dimension.Role.TIME), index);
  }

  /**
   * The slice at the one time that lies in a year, month, day or hour: "2010-07", "2010-07-14T12".
   */
  public Grid time(String date) {
    requireDates();
    String wanted = date.strip().replace(' ', 'T').replaceFirst("Z$", "");
    if (!wanted.matches("\\d{4}(-\\d\\d(-\\d\\d(T\\d\\d(:\\d\\d(:\\d\\d(\\.\\d{3})?)?)?)?)?)?")) {
      throw new BeltramiException(
          "\"" + date + "\" is not a date such as 2010-07, 2010-07-14 or 2010-07-14T12:00.");
    }
    List<String> times = times();
    int[] found =
        IntStream.range(0, times.size())
            .filter(
                index -> {
                  String time = times.get(index);
                  return (time
                          + ":00.000".substring(Math.min(7, time.length() - time.indexOf('T') - 6)))
                      .startsWith(wanted);
                })
            .toArray();
    if (found.length != 1) {
      throw new BeltramiException(
          found.length == 0
              ? "%s has no time in %s. It has %s.".formatted(variable, date, span(times))
              : "%s has %d times in %s: %s. Name one."
                  .formatted(
                      variable,
                      found.length,
                      date,
                      span(Arrays.stream(found).mapToObj(times::get).toList())));
    }
    return time(found[0]);
  }

  /** The slice at a moment in UTC. */
  public Grid time(LocalDateTime moment) {
    return time(moment.toString());
  }

  /**
   * As {@link #time(String)}, for a date of {@code java.time}.
   *
   * @param date a {@code LocalDate}, {@code YearMonth} or {@code Year}, all in UTC, or an {@code
   *     Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}, which is converted to UTC
   * @return the slice at the one time that lies in it
   * @throws BeltramiException if the grid has no such time, or several
   */
  public Grid time(Temporal date) {
    return time(Days.inUtc(date).toString());
  }

  /**
   * The mean over time, each time with the same weight. Skips a cell's missing times, and posts a
   * notice that says in how many cells.
   */
  public Grid timeMean() {
    int axis = slice.find(Dimension.Role.TIME);
    return axis < 0 || !slice.isFree(axis) ? this : new Grid(slice.averaged(axis));
  }

  /**
   * Unpacked, in the file's order with the last dimension running fastest, and NaN where missing.
   */
  public double[] values() {
    return slice.values();
  }

  /**
   * The cells that have a value, as points of a manifold. The grid may be regular, curvilinear,
   * rotated, projected or unstructured, or hold stations, profiles or tracks. Nothing is
   * interpolated. A notice counts the cells that are left out for a missing value or coordinate.
   *
   * <p>A globe takes the cells' latitudes and longitudes, and a plane their x and y in the file's
   * units. A further line takes the time, in {@linkplain Data#days days since 1970}, or the
   * vertical coordinate if only that varies. The points carry all the coordinates as columns. If
   * several times or levels fall on each point, all are kept and a notice says so.
   *
   * @param coordinates optionally, the variables that hold the manifold's coordinates: latitude and
   *     longitude first if it has them, and then the others in order
   * @throws BeltramiException if the file does not say where the cells are, or if all are missing
   */
  public Measurements measurements(Manifold manifold, String... coordinates) {
    return measurements(List.of(this), manifold, List.of(coordinates));
  }

  /** Of grids that have the same cells. */
  static Measurements measurements(List<Grid> grids, Manifold manifold, List<String> coordinates) {
    GridSlice slice = grids.get(0).slice;
    CellPoints places = new CellPoints(slice, manifold, coordinates);
    List<double[]> columns = grids.stream().map(Grid::values).toList();
    int[] cells = places.completeCells(columns);
    return new Measurements(
        slice.variable.toString(),
        places.points(cells),
        grids.stream().map(Grid::name).toList(),
        columns.stream()
            .map(column -> Arrays.stream(cells).mapToDouble(cell -> column[cell]).toArray())
            .toList(),
        cells);
  }

  /**
   * As {@link #at(double[], double[])}, at points of a globe or of a product with one. So a grid is
   * a covariate: {@code trend("elevation", heights::at)}.
   */
  public double[] at(Points points) {
    Points places = ManifoldParts.onGlobe(points);
    Geographic globe = places.manifold().require(Geographic.class, "Interpolating a grid");
    return at(globe.latitudes(places), globe.longitudes(places));
  }

  /**
   * Interpolates one map bilinearly in latitude and longitude, given in degrees. A global grid
   * wraps in longitude, and between its last row and the pole keeps that row's value at the same
   * longitude. The result is NaN if a cell that it needs is missing.
   *
   * @throws BeltramiException for a point outside a regional grid, or if more than one time or
   *     level is left
   */
  public double[] at(double[] latitudes, double[] longitudes) {
    Bilinear known = map;
    if (known == null) {
      int latitude = require(Dimension.Role.LATITUDE);
      int longitude = require(Dimension.Role.LONGITUDE);
      for (int axis = 0; axis < slice.axisCount(); axis++) {
        if (axis != latitude && axis != longitude && slice.length(axis) != 1) {
          throw new BeltramiException(
              "%s has %d values of %s, and interpolation takes one map. Call %s first."
                  .formatted(
                      variable,
                      slice.length(axis),
                      slice.axis(axis).name,
                      slice.howToSelect(axis)));
        }
      }
      known =
          new Bilinear(
              variable.toString(), latitudes(), longitudes(), values(), latitude < longitude);
      map = known;
    }
    return known.at(latitudes, longitudes);
  }

  /** As {@link #at(double[], double[])}, at one place, given in degrees north and east. */
  public double at(double latitude, double longitude) {
    return at(new double[] {latitude}, new double[] {longitude})[0];
  }

  private Grid select(int axis, int index) {
    if (index < 0 || index >= slice.length(axis)) {
      throw new BeltramiException(
          "%s has no index %d of %s, whose length is %d."
              .formatted(variable, index, slice.axis(axis).name, slice.length(axis)));
    }
    return slice.isFree(axis) ? new Grid(slice.at(axis, index)) : this;
  }

  private int named(String dimension) {
    return IntStream.range(0, slice.axisCount())
        .filter(axis -> slice.axis(axis).name.equals(dimension))
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "%s has no dimension \"%s\". It has %s."
                        .formatted(variable, dimension, dimensions())));
  }

  private int require(Dimension.Role role) {
    int axis = slice.find(role);
    if (axis < 0) {
      throw new BeltramiException(
          "%s has no dimension of %s among %s.%s"
              .formatted(
                  variable,
                  role.name().toLowerCase(Locale.ROOT),
                  dimensions(),
                  role == Dimension.Role.LATITUDE || role == Dimension.Role.LONGITUDE
                      ? " If it is curvilinear, rotated, projected or unstructured, or holds stations, measurements(manifold) gives its points and values."
                      : " To choose along another dimension, use select(dimension, index)."));
    }
    return axis;
  }

  private void requireDates() {
    if (!hasDates()) {
      throw new BeltramiException(
          "%s has no calendar dates: its times are \"%s\". Select one by its index."
              .formatted(variable, span(times())));
    }
  }

  private static String span(List<String> times) {
    return times.size() <= 2
        ? String.join(" and ", times)
        : times.get(0) + " to " + times.get(times.size() - 1);
  }

  @Override
  public String toString() {
    String shape =
        slice
            .free()
            .mapToObj(axis -> slice.axis(axis).length + " " + slice.axis(axis).name)
            .collect(Collectors.joining(" × "));
    int level = slice.find(Dimension.Role.PRESSURE);
    return variable
        + (units().isEmpty() ? "" : ", in " + units())
        + ": "
        + (shape.isEmpty() ? "one value" : shape)
        + (level >= 0 && !slice.isFree(level) ? ", at " + Numbers.brief(levels()[0]) + " hPa" : "")
        + (slice.find(Dimension.Role.TIME) >= 0 ? ", " + span(times()) : "");
  }
}
