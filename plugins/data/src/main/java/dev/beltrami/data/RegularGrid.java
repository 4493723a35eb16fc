package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.data.internal.column.DataTable;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.data.internal.table.CoordinateNames;
import dev.beltrami.data.internal.table.Days;
import dev.beltrami.data.internal.table.NewRows;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.math.BigDecimal;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Evenly spaced places at which to predict: every combination of the values on its axes, with the
 * first axis running fastest. It begins with {@code Data.regularGrid}. Immutable.
 */
public final class RegularGrid {
  private static final String COARSER = "Take a larger step or a smaller region";

  /** The axis of dates has no name of its own: it takes that of the model's dates. */
  @SuppressWarnings("ArrayRecordComponent")
  private record GridAxis(String name, double[] values, boolean dates) {}

  private record GridCovariate(String name, Function<Points, Column<?>> column) {}

  private final List<GridAxis> axes;
  private final List<GridCovariate> covariates;

  private RegularGrid(List<GridAxis> axes, List<GridCovariate> covariates) {
    this.axes = axes;
    this.covariates = covariates;
    List<String> names = names().toList();
    if (names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
        < names.size()) {
      throw new BeltramiException(
          "A grid's columns need different names, but they are " + names + ".");
    }
  }

  static RegularGrid of(String name, double from, double to, double step) {
    return new RegularGrid(List.of(), List.of()).along(name, from, to, step);
  }

  static RegularGrid latLon(double south, double north, double west, double east, double step) {
    if (!(south >= -90
        && north <= 90
        && Math.abs(west) <= 360
        && Math.abs(east) <= 360
        && Math.abs(east - west) <= 360)) {
      throw new BeltramiException(
          "A region is south, north, west and east, in that order, but was given as %s. Latitudes must lie from −90 to 90, and longitudes from −360 to 360 and at most 360 apart."
              .formatted(Stream.of(south, north, west, east).map(Numbers::brief).toList()));
    }
    RegularGrid latitudes = of("latitude", south, north, step);
    // A whole turn ends where it began. Past the cut, longitudes go on as the east is written.
    double cut = east >= west ? Double.POSITIVE_INFINITY : east < 0 ? 180 : 360;
    double[] longitudes =
        Arrays.stream(steps("longitude", west, east < west ? east + 360 : east, step))
            .filter(longitude -> longitude - west < 360 * (1 - 1e-12))
            .map(longitude -> longitude > cut ? turnBack(longitude) : longitude)
            .toArray();
    return latitudes.plus(new GridAxis("longitude", longitudes, false));
  }

  private static double turnBack(double longitude) {
    return BigDecimal.valueOf(longitude).subtract(BigDecimal.valueOf(360)).doubleValue();
  }

  /**
   * Adds an axis for another coordinate, such as a depth.
   *
   * @param name the name of the axis, and of its column
   * @param from the first value, in the coordinate's units
   * @param to the last value, if a whole number of steps leads to it
   * @param step the spacing, in the same units
   * @return this grid, repeated at each of the values
   * @throws BeltramiException unless the step is positive and {@code from <= to}
   */
  public RegularGrid along(String name, double from, double to, double step) {
    return plus(new GridAxis(name, steps(name, from, to, step), false));
  }

  /**
   * Adds an axis of dates. Its column is named as in the model's table, or else "date".
   *
   * @param dates one or more, such as "2024-01-31" or "2024-01-31T06:00", in UTC unless they name a
   *     zone
   * @return this grid, repeated at each of the dates
   * @throws BeltramiException if there is none, or if one is not a date
   */
  public RegularGrid dates(String... dates) {
    if (dates.length == 0) {
      throw new BeltramiException("Name at least one date, such as \"2024-01-31\".");
    }
    return plus(new GridAxis("date", Stream.of(dates).mapToDouble(Days::parse).toArray(), true));
  }

  /**
   * As {@link #dates(String...)}, for dates such as {@code LocalDate}s. See {@link
   * Data#days(Temporal)}.
   */
  public RegularGrid dates(Temporal first, Temporal... more) {
    return dates(Stream.concat(Stream.of(first), Stream.of(more)).toList());
  }

  /**
   * As {@link #dates(Temporal, Temporal...)}, for a list such as {@code
   * first.datesUntil(end).toList()}.
   */
  public RegularGrid dates(List<? extends Temporal> dates) {
    return dates(dates.stream().map(date -> Days.inUtc(date).toString()).toArray(String[]::new));
  }

  /**
   * Adds a covariate that is a function of the place.
   *
   * @param name the covariate's name in the model
   * @param values gives a number for each point, as {@code heights::at} does for a {@link Grid}.
   *     The points carry the axes and the earlier covariates as columns. Where it gives NaN, a
   *     model that needs the covariate makes no prediction
   * @return a grid with this covariate
   */
  public RegularGrid with(String name, Function<Points, double[]> values) {
    return plus(
        name,
        points ->
            NumberColumns.doubles(name, points.with(name, values.apply(points)).column(name)));
  }

  /** This grid with a covariate, an offset or a number of trials that is the same everywhere. */
  public RegularGrid with(String name, double value) {
    return with(
        name, points -> IntStream.range(0, points.size()).mapToDouble(point -> value).toArray());
  }

  /** This grid with a category that is the same everywhere. */
  public RegularGrid with(String name, String category) {
    return plus(
        name, points -> StringColumn.create(name, Collections.nCopies(points.size(), category)));
  }

  /**
   * The places as points, with the axes and covariates as their columns. The first axes are the
   * manifold's coordinates, in order, with angles other than latitude and longitude in radians. On
   * the mesh of a region, only the places in the region are given.
   *
   * @param manifold on which the points are to lie
   * @return the points, with the first axis running fastest
   * @throws BeltramiException if the manifold has more coordinates than the grid has axes
   */
  public Points points(Manifold manifold) {
    CoordinateNames unnamed = new CoordinateNames(manifold.points(new double[0][]));
    NewRows cells = cells(unnamed, table(unnamed, List.of()));
    return cells.points(cells.cellsInRegion());
  }

  /** The rows of the grid's {@link #table} as places for a model. */
  NewRows cells(CoordinateNames fitted, Table table) {
    return new NewRows(fitted, table, fitted.amongAxes(table, axes.size()));
  }

  /** Adds a covariate, which is missing in the cells that lie outside a mesh's region. */
  private void add(GridCovariate covariate, CoordinateNames fitted, Table table) {
    NewRows cells = cells(fitted, table);
    int[] rows = cells.cellsInRegion();
    Column<?> known = covariate.column.apply(cells.points(rows));
    table.addColumns(
        rows.length == table.rowCount() ? known : spread(known, rows, table.rowCount()));
  }

  private static <T> Column<T> spread(Column<T> known, int[] rows, int size) {
    Column<T> all = known.emptyCopy(size);
    IntStream.range(0, rows.length).forEach(place -> all.set(rows[place], known, place));
    return all;
  }

  /** A row for each place, for a model with these coordinates and covariates. */
  Table table(CoordinateNames fitted, List<String> required) {
    double count =
        axes.stream()
            .mapToDouble(axis -> axis.values.length)
            .reduce(1, (one, other) -> one * other);
    String what = "A grid of " + Numbers.brief(count) + " points";
    int size = Memory.forDoubles(count, what, COARSER);
    Memory.require(32 * count * (axes.size() + covariates.size() + 3), what, COARSER);
    Table table = new DataTable("grid");
    int stride = 1;
    for (GridAxis axis : axes) {
      double[] values = new double[size];
      for (int row = 0; row < size; row++) {
        values[row] = axis.values[row / stride % axis.values.length];
      }
      stride *= axis.values.length;
      table.addColumns(
          axis.dates
              ? Days.column(
                  fitted.dates(required).filter(name -> !has(name)).orElse(axis.name), values)
              : NumberColumns.doubles(axis.name, values));
    }
    covariates.forEach(covariate -> add(covariate, fitted, table));
    return table;
  }

  boolean has(String name) {
    return names().anyMatch(name::equalsIgnoreCase);
  }

  private Stream<String> names() {
    return Stream.concat(
        axes.stream().map(GridAxis::name), covariates.stream().map(GridCovariate::name));
  }

  private RegularGrid plus(GridAxis axis) {
    return new RegularGrid(Stream.concat(axes.stream(), Stream.of(axis)).toList(), covariates);
  }

  private RegularGrid plus(String name, Function<Points, Column<?>> column) {
    return new RegularGrid(
        axes,
        Stream.concat(covariates.stream(), Stream.of(new GridCovariate(name, column))).toList());
  }

  /** In decimal arithmetic, so that three steps of 0.1 make 0.3. */
  private static double[] steps(String name, double from, double to, double step) {
    if (!(step > 0 && from <= to && Double.isFinite(to - from + step))) {
      throw new BeltramiException(
          "The axis \"%s\" must rise by a positive step, and cannot run from %s to %s by %s."
              .formatted(name, Numbers.brief(from), Numbers.brief(to), Numbers.brief(step)));
    }
    BigDecimal first = BigDecimal.valueOf(from);
    BigDecimal stride = BigDecimal.valueOf(step);
    double count =
        Math.floor(BigDecimal.valueOf(to).subtract(first).doubleValue() / step + 1e-6) + 1;
    return IntStream.range(0, Memory.forDoubles(count, "The axis \"" + name + "\"", COARSER))
        .mapToDouble(
            index ->
                Math.min(to, first.add(stride.multiply(BigDecimal.valueOf(index))).doubleValue()))
        .toArray();
  }

  @Override
  public String toString() {
    return axes.stream()
            .map(axis -> axis.values.length + " " + axis.name)
            .collect(Collectors.joining(" × ", "A regular grid of ", ""))
        + covariates.stream()
            .map(covariate -> ", with " + covariate.name)
            .collect(Collectors.joining());
  }
}
