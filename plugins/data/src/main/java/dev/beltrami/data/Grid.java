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
 * A variable of a NetCDF file, or a slice of it, from {@link Data#grid(String, String)}. Selecting
 * a time or a level reads no values. Only {@link #values}, {@link #measurements} and {@link
 * #at(Points)} do, and they read just the selected cells. Immutable and thread-safe.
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

  /** The units of the values as the file spells them, or an empty string if it gives none. */
  public String units() {
    return variable.text("units");
  }

  /**
   * The names of the dimensions, in the file's order. One from which you have selected is left out.
   */
  public List<String> dimensions() {
    return slice.free().mapToObj(axis -> slice.axis(axis).name).toList();
  }

  /** The length of each of the {@link #dimensions}. */
  public int[] shape() {
    return slice.free().map(axis -> slice.axis(axis).length).toArray();
  }

  /**
   * The coordinates along a dimension.
   *
   * @param dimension its name, as the file spells it
   * @return the coordinates in the file's units and order, or 0, 1, 2… if the file has none
   * @throws BeltramiException if there is no such dimension
   */
  public double[] coordinates(String dimension) {
    int axis = named(dimension);
    return slice.chosen(axis, slice.axis(axis).values());
  }

  /**
   * The latitudes in degrees, in the file's order.
   *
   * @throws BeltramiException if latitude is not a dimension, as on a projected grid
   */
  public double[] latitudes() {
    return coordinates(slice.axis(require(Dimension.Role.LATITUDE)).name);
  }

  /**
   * The longitudes in degrees, in the file's order and range.
   *
   * @throws BeltramiException if longitude is not a dimension, as on a projected grid
   */
  public double[] longitudes() {
    return coordinates(slice.axis(require(Dimension.Role.LONGITUDE)).name);
  }

  /**
   * Selects along any dimension, such as one member of an ensemble.
   *
   * @param dimension its name, as the file spells it
   * @param index counted from 0
   * @return the slice, which lacks that dimension
   * @throws BeltramiException if there is no such dimension or index
   */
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

  /**
   * Selects a pressure level. Nothing is interpolated between levels.
   *
   * @param hectopascals one of the {@link #levels}, in hPa whatever the file's unit
   * @return the slice at that level
   * @throws BeltramiException if the grid has no such level
   */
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

  /**
   * Whether the times are calendar dates. They are not in a climatology by month, or after {@link
   * #timeMean}.
   */
  public boolean hasDates() {
    int axis = slice.find(Dimension.Role.TIME);
    return axis >= 0 && !slice.isAveraged(axis) && slice.axis(axis).dates().isPresent();
  }

  /**
   * The times, in UTC.
   *
   * @throws BeltramiException unless the grid {@link #hasDates}, or if a date exists only in a
   *     model's calendar, as 30 February does
   */
  public List<LocalDateTime> dates() {
    requireDates();
    int axis = require(Dimension.Role.TIME);
    slice.axis(axis).sayDoubt();
    return slice.chosen(axis, slice.axis(axis).dates().orElseThrow()).stream()
        .map(CfTime::toDateTime)
        .toList();
  }

  /**
   * Selects a time by its position.
   *
   * @param index from 0, and less than {@link #timeCount}
   * @return the slice at that time
   * @throws BeltramiException if there is no such index
   */
  public Grid time(int index) {
    return index == 0 && slice.find(Dimension.Role.TIME) < 0
        ? this
        : select(require(Dimension.Role.TIME), index);
  }

  /**
   * Selects a time by its date.
   *
   * @param date a year, month, day, hour or minute in UTC, such as "2010-07" or "2010-07-14T12"
   * @return the slice at the one time that lies in that period
   * @throws BeltramiException if the grid has no such time, or several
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
              : "%s has %d times in %s: %s. Name one of them in full, or select it by its index."
                  .formatted(
                      variable,
                      found.length,
                      date,
                      span(Arrays.stream(found).mapToObj(times::get).toList())));
    }
    return time(found[0]);
  }

  /** As {@link #time(String)}, for a date and time in UTC. */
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
   * Reads the selected cells, and applies the file's scale factor and offset.
   *
   * @return the values in the file's order, with the last dimension running fastest, and NaN where
   *     they are missing
   * @throws BeltramiException if they would not fit in memory, or if the file has changed or is
   *     damaged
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
   * @param manifold a sphere, a plane or the mesh of a region, or its product with one or two lines
   * @param coordinates optionally, the variables that hold the manifold's coordinates: latitude and
   *     longitude first if it has them, and then the others in order
   * @return the points and values, ready for {@code fit}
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
        Measurements.select(columns, cells),
        cells);
  }

  /**
   * As {@link #at(double[], double[])}, at points of a sphere or of a product with one. This lets a
   * grid serve as a covariate: {@code trend("elevation", heights::at)}.
   */
  public double[] at(Points points) {
    Points places = ManifoldParts.onGlobe(points);
    Geographic globe = places.manifold().require(Geographic.class, "Interpolating a grid");
    return at(globe.latitudes(places), globe.longitudes(places));
  }

  /**
   * Interpolates bilinearly in latitude and longitude. A global grid wraps in longitude, and
   * between its last row and the pole keeps that row's value at the same longitude.
   *
   * @param latitudes in degrees north
   * @param longitudes in degrees east, one for each latitude
   * @return a value for each place, in the grid's {@link #units}. It is NaN if a cell that it needs
   *     is missing
   * @throws BeltramiException for a place outside a regional grid, or if you have not selected a
   *     single time and level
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
          "%s has no index %d of %s, whose length is %d. Indices start at 0."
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
