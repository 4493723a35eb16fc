package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.netcdf.Bilinear;
import dev.beltrami.data.internal.netcdf.CfTime;
import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import dev.beltrami.data.internal.table.ManifoldParts;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Points;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Comparator;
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
  private static final int FREE = -1;
  private static final int AVERAGED = -2;

  /** A mean reads about so many cells at once. */
  private static final int BATCH = 1 << 23;

  private final Variable variable;

  /** The variable's dimensions, and then its coordinates that have none. */
  private final List<Dimension> axes;

  /** For each axis an index, FREE or AVERAGED. */
  private final int[] choices;

  private volatile @Nullable Bilinear map;

  static Grid of(NetCdf file, Variable variable) {
    List<Dimension> axes = file.axes(variable);
    return new Grid(
        variable,
        axes,
        IntStream.range(0, axes.size())
            .map(axis -> axis < variable.shape.length ? FREE : 0)
            .toArray());
  }

  private Grid(Variable variable, List<Dimension> axes, int[] choices) {
    this.variable = variable;
    this.axes = List.copyOf(axes);
    this.choices = choices;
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
    return free().mapToObj(axis -> axes.get(axis).name).toList();
  }

  /** The length of each of the {@link #dimensions}. */
  public int[] shape() {
    return free().map(axis -> axes.get(axis).length).toArray();
  }

  /** The coordinates along a dimension, in the file's units and order; without any, 0, 1, 2… */
  public double[] coordinates(String dimension) {
    int axis = named(dimension);
    return chosen(axis, axes.get(axis).values());
  }

  /** In degrees, in the file's order. */
  public double[] latitudes() {
    return coordinates(axes.get(require(Dimension.Role.LATITUDE)).name);
  }

  /** In degrees, in the file's order and range. */
  public double[] longitudes() {
    return coordinates(axes.get(require(Dimension.Role.LONGITUDE)).name);
  }

  /** The slice at an index of any dimension, such as one member of an ensemble. */
  public Grid select(String dimension, int index) {
    return select(named(dimension), index);
  }

  /** Whether there is a coordinate in units of pressure. */
  public boolean hasLevels() {
    return find(Dimension.Role.PRESSURE) >= 0;
  }

  /** The pressure levels in hPa, whatever the file's unit. Empty if there are none. */
  public double[] levels() {
    int axis = find(Dimension.Role.PRESSURE);
    return axis < 0 ? new double[0] : chosen(axis, axes.get(axis).inHectopascals());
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
    int axis = find(Dimension.Role.TIME);
    return axis < 0 ? 1 : length(axis);
  }

  /**
   * A label for each time: {@code 2022-01-01T06:00} in UTC and the file's calendar, or {@code month
   * 7} where the file gives no dates.
   */
  public List<String> times() {
    int axis = find(Dimension.Role.TIME);
    if (axis < 0) {
      return List.of("no date");
    }
    List<String> labels = axes.get(axis).labels();
    return choices[axis] == AVERAGED ? List.of("mean of " + span(labels)) : chosen(axis, labels);
  }

  /** Whether {@link #dates} has an answer. */
  public boolean hasDates() {
    int axis = find(Dimension.Role.TIME);
    return axis >= 0 && choices[axis] != AVERAGED && axes.get(axis).dates().isPresent();
  }

  /** The times in UTC. */
  public List<LocalDateTime> dates() {
    requireDates();
    int axis = require(Dimension.Role.TIME);
    return chosen(axis, axes.get(axis).dates().orElseThrow()).stream()
        .map(CfTime::toDateTime)
        .toList();
  }

  /** The slice at a time, counted from 0. */
  public Grid time(int index) {
    return index == 0 && find(Dimension.Role.TIME) < 0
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
   * The mean over time, each time with the same weight. Skips a cell's missing times, and posts a
   * notice that says in how many cells.
   */
  public Grid timeMean() {
    int axis = find(Dimension.Role.TIME);
    return axis < 0 || choices[axis] != FREE ? this : with(axis, AVERAGED);
  }

  /**
   * Unpacked, in the file's order with the last dimension running fastest, and NaN where missing.
   */
  public double[] values() {
    int rank = variable.shape.length;
    int[] start = IntStream.range(0, rank).map(axis -> Math.max(0, choices[axis])).toArray();
    int[] count = IntStream.range(0, rank).map(this::length).toArray();
    int time = find(Dimension.Role.TIME);
    return time >= 0 && choices[time] == AVERAGED
        ? mean(start, count, time)
        : variable.read(new Slab(start, count));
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
      for (int axis = 0; axis < axes.size(); axis++) {
        if (axis != latitude && axis != longitude && length(axis) != 1) {
          Dimension left = axes.get(axis);
          throw new BeltramiException(
              "%s has %d values of %s, and interpolation takes one map. Call %s first."
                  .formatted(
                      variable,
                      left.length,
                      left.name,
                      axis == find(Dimension.Role.TIME)
                          ? "time(…) or timeMean()"
                          : axis == find(Dimension.Role.PRESSURE)
                              ? "level(hPa)"
                              : "select(\"" + left.name + "\", index)"));
        }
      }
      known =
          new Bilinear(
              variable.toString(), latitudes(), longitudes(), values(), latitude < longitude);
      map = known;
    }
    return known.at(latitudes, longitudes);
  }

  private double[] mean(int[] start, int[] count, int time) {
    int cells =
        Memory.forDoubles(Slab.cells(count), "The mean of " + variable, "Select a level first");
    Memory.require(20.0 * cells, "The mean of " + variable, "Select a level first");
    double[] sums = new double[cells];
    int[] terms = new int[cells];
    int inner = (int) Slab.strides(count, 1)[time];
    int times = axes.get(time).length;
    for (start[time] = 0; start[time] < times; start[time] += count[time]) {
      count[time] = Math.min(times - start[time], Math.max(1, BATCH / Math.max(1, cells)));
      double[] batch = variable.read(new Slab(start, count));
      for (int index = 0; index < batch.length; index++) {
        if (!Double.isNaN(batch[index])) {
          int cell = index / inner / count[time] * inner + index % inner;
          sums[cell] += batch[index];
          terms[cell]++;
        }
      }
    }
    long partial = Arrays.stream(terms).filter(present -> present > 0 && present < times).count();
    if (partial > 0) {
      Notices.post(
          "In %d of %d cells, the mean of %s leaves out times at which the value is missing."
              .formatted(partial, cells, variable));
    }
    Arrays.setAll(sums, cell -> sums[cell] / terms[cell]);
    return sums;
  }

  private IntStream free() {
    return IntStream.range(0, axes.size()).filter(axis -> choices[axis] == FREE);
  }

  private int length(int axis) {
    return choices[axis] == FREE ? axes.get(axis).length : 1;
  }

  private double[] chosen(int axis, double[] all) {
    return choices[axis] < 0 ? all : new double[] {all[choices[axis]]};
  }

  private <T> List<T> chosen(int axis, List<T> all) {
    return choices[axis] < 0 ? all : List.of(all.get(choices[axis]));
  }

  private Grid select(int axis, int index) {
    if (index < 0 || index >= length(axis)) {
      throw new BeltramiException(
          "%s has no index %d of %s, whose length is %d."
              .formatted(variable, index, axes.get(axis).name, length(axis)));
    }
    return choices[axis] == FREE ? with(axis, index) : this;
  }

  private Grid with(int axis, int choice) {
    int[] changed = choices.clone();
    changed[axis] = choice;
    return new Grid(variable, axes, changed);
  }

  private int named(String dimension) {
    return IntStream.range(0, axes.size())
        .filter(axis -> axes.get(axis).name.equals(dimension))
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    "%s has no dimension \"%s\". It has %s."
                        .formatted(variable, dimension, dimensions())));
  }

  /** The axis with this role, or -1. Of several, the first that has more than one value. */
  private int find(Dimension.Role role) {
    return IntStream.range(0, axes.size())
        .filter(axis -> axes.get(axis).role == role)
        .boxed()
        .min(Comparator.comparing(axis -> axes.get(axis).length == 1))
        .orElse(-1);
  }

  private int require(Dimension.Role role) {
    int axis = find(role);
    if (axis < 0) {
      throw new BeltramiException(
          "%s has no dimension of %s among %s.%s"
              .formatted(
                  variable,
                  role.name().toLowerCase(Locale.ROOT),
                  dimensions(),
                  role == Dimension.Role.LATITUDE || role == Dimension.Role.LONGITUDE
                      ? " Put a projected, curvilinear or unstructured grid on regular latitudes and longitudes first, as with \"cdo remapbil,r360x180 in.nc out.nc\"."
                      : ""));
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
        free()
            .mapToObj(axis -> axes.get(axis).length + " " + axes.get(axis).name)
            .collect(Collectors.joining(" × "));
    int level = find(Dimension.Role.PRESSURE);
    return variable
        + (units().isEmpty() ? "" : ", in " + units())
        + ": "
        + (shape.isEmpty() ? "one value" : shape)
        + (level >= 0 && choices[level] >= 0 ? ", at " + Numbers.brief(levels()[0]) + " hPa" : "")
        + (find(Dimension.Role.TIME) >= 0 ? ", " + span(times()) : "");
  }
}
