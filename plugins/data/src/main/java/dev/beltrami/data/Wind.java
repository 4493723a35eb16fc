package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.data.internal.grid.CellPoints;
import dev.beltrami.data.internal.grid.GridSlice;
import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.time.LocalDateTime;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The eastward and northward wind, selected from and interpolated together. Immutable. */
public final class Wind {
  /** The usual names, with # for u or v, in the order in which they are preferred. */
  private static final List<String> NAMES =
      List.of(
          "#",
          "#wnd",
          "#a",
          "#wind",
          "#_wind",
          "#grd",
          "#-component_of_wind_isobaric",
          "#10",
          "#10m",
          "10#",
          "#as",
          "#grd_10maboveground");

  private final Grid east;
  private final Grid north;

  private Wind(Grid east, Grid north) {
    this.east = east;
    this.north = north;
  }

  /**
   * Pairs two grids as a vector field, such as an ocean current. Posts a notice if their units
   * differ.
   *
   * @param east the eastward component
   * @param north the northward component
   * @return the pair, with no units converted
   * @throws BeltramiException if their times or levels differ
   */
  public static Wind of(Grid east, Grid north) {
    if (!east.times().equals(north.times()) || !Arrays.equals(east.levels(), north.levels())) {
      throw new BeltramiException(
          "The two components differ in their times or levels. Eastward: %s. Northward: %s."
              .formatted(east, north));
    }
    if (!plain(east.units()).equals(plain(north.units()))) {
      Notices.post(
          "%s is in \"%s\" and %s in \"%s\". Neither is converted, so convert one of them before you use them as a vector."
              .formatted(east.name(), east.units(), north.name(), north.units()));
    }
    return new Wind(east, north);
  }

  private static String plain(String units) {
    return units.matches("(?i)m(eters?|etres?)?( ?/ ?s(ec(ond)?)?|[ .]s(\\*\\*|\\^)?-1)")
        ? "m/s"
        : units;
  }

  static Wind find(NetCdf eastFile, NetCdf northFile) {
    for (String name : NAMES) {
      List<Variable> east =
          matching(eastFile, variable -> variable.name.equalsIgnoreCase(name.replace('#', 'u')));
      List<Variable> north =
          matching(northFile, variable -> variable.name.equalsIgnoreCase(name.replace('#', 'v')));
      if (east.size() == 1 && north.size() == 1) {
        return of(Grid.of(eastFile, east.get(0)), Grid.of(northFile, north.get(0)));
      }
    }
    List<Variable> east =
        matching(eastFile, variable -> variable.text("standard_name").equals("eastward_wind"));
    List<Variable> north =
        matching(northFile, variable -> variable.text("standard_name").equals("northward_wind"));
    if (east.size() == 1 && north.size() == 1) {
      return of(Grid.of(eastFile, east.get(0)), Grid.of(northFile, north.get(0)));
    }
    throw new BeltramiException(
        "No pair of eastward and northward wind was found in "
            + Stream.of(eastFile, northFile)
                .map(file -> file.source + ", which has " + file.names())
                .distinct()
                .collect(Collectors.joining(", and "))
            + ". Give two files as Data.wind(eastward, northward), or name the variables: Wind.of(Data.grid(file, \"a\"), Data.grid(file, \"b\")).");
  }

  private static List<Variable> matching(NetCdf file, Predicate<Variable> test) {
    return file.fields().stream().filter(test).toList();
  }

  /** The eastward component. */
  public Grid east() {
    return east;
  }

  /** The northward component. */
  public Grid north() {
    return north;
  }

  /** See {@link Grid#hasLevels}. */
  public boolean hasLevels() {
    return east.hasLevels();
  }

  /** See {@link Grid#levels}. */
  public double[] levels() {
    return east.levels();
  }

  /** See {@link Grid#level}. */
  public Wind level(double hectopascals) {
    return both(grid -> grid.level(hectopascals));
  }

  /** See {@link Grid#timeCount}. */
  public int timeCount() {
    return east.timeCount();
  }

  /** See {@link Grid#times}. */
  public List<String> times() {
    return east.times();
  }

  /** See {@link Grid#hasDates}. */
  public boolean hasDates() {
    return east.hasDates();
  }

  /** See {@link Grid#dates}. */
  public List<LocalDateTime> dates() {
    return east.dates();
  }

  /** See {@link Grid#time(int)}. */
  public Wind time(int index) {
    return both(grid -> grid.time(index));
  }

  /** See {@link Grid#time(String)}. */
  public Wind time(String date) {
    return both(grid -> grid.time(date));
  }

  /** See {@link Grid#time(LocalDateTime)}. */
  public Wind time(LocalDateTime moment) {
    return time(moment.toString());
  }

  /** See {@link Grid#time(Temporal)}. */
  public Wind time(Temporal date) {
    return both(grid -> grid.time(date));
  }

  /** See {@link Grid#timeMean}. */
  public Wind timeMean() {
    return both(Grid::timeMean);
  }

  /** See {@link Grid#select}. */
  public Wind select(String dimension, int index) {
    return both(grid -> grid.select(dimension, index));
  }

  /** A row (east, north) for each point. See {@link Grid#at(Points)}. */
  public double[][] at(Points points) {
    return pairs(east.at(points), north.at(points));
  }

  /** A row (east, north) for each point. See {@link Grid#at(double[], double[])}. */
  public double[][] at(double[] latitudes, double[] longitudes) {
    return pairs(east.at(latitudes, longitudes), north.at(latitudes, longitudes));
  }

  /** The pair (east, north) at one place, given in degrees north and east. */
  public double[] at(double latitude, double longitude) {
    return new double[] {east.at(latitude, longitude), north.at(latitude, longitude)};
  }

  /**
   * The cells that have both components, whose {@link Measurements#vectors} are (east, north). See
   * {@link Grid#measurements}. Nothing is turned, so a notice warns if the grid's own axes may not
   * point east and north.
   *
   * @throws BeltramiException if the components lie at different places, as on a staggered grid
   */
  public Measurements measurements(Manifold manifold, String... coordinates) {
    List<String> names = List.of(coordinates);
    if (!Arrays.equals(east.shape(), north.shape())
        || !east.dimensions().equals(north.dimensions())) {
      throw staggered();
    }
    Measurements both = Grid.measurements(List.of(east, north), manifold, names);
    double[] northern = new CellPoints(north.slice(), manifold, names).bare(both.rows()).flat();
    if (!Arrays.equals(both.points().flat(), northern)) {
      throw staggered();
    }
    GridSlice slice = east.slice();
    if (slice.find(Dimension.Role.LATITUDE) < 0
        && !slice.variable.text("standard_name").contains("eastward")) {
      Notices.post(
          "%s and %s were taken as eastward and northward. On a rotated or projected grid, they may run along its axes instead."
              .formatted(east.name(), north.name()));
    }
    return both;
  }

  private BeltramiException staggered() {
    return new BeltramiException(
        "The two components lie at different places. Call measurements(…) on east() and on north() separately. "
            + this);
  }

  private Wind both(UnaryOperator<Grid> selection) {
    return new Wind(selection.apply(east), selection.apply(north));
  }

  private static double[][] pairs(double[] first, double[] second) {
    return IntStream.range(0, first.length)
        .mapToObj(point -> new double[] {first[point], second[point]})
        .toArray(double[][]::new);
  }

  @Override
  public String toString() {
    return "Eastward: " + east + "\nNorthward: " + north;
  }
}
