package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.table.CarriedColumns;
import dev.beltrami.data.internal.table.CoordinateColumns;
import dev.beltrami.data.internal.table.Gaps;
import dev.beltrami.data.internal.table.LatLonColumns;
import dev.beltrami.data.internal.table.TableCells;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The columns of a table that hold measured values, from {@link Data#values}. Each method {@code
 * at…} says where they were measured. It leaves out the rows that lack a value or a coordinate, and
 * posts a notice that says how many. Names of columns may be in upper or lower case. A column of
 * dates is converted to {@linkplain Data#days(String) days since 1970}.
 */
public final class ValueColumns {
  private final Table table;
  private final List<String> names;

  /** As the table spells them. */
  private final List<String> categorical;

  ValueColumns(Table table, List<String> names, List<String> categorical) {
    names.forEach(name -> TableCells.column(table, name));
    this.table = table;
    this.names = names;
    this.categorical = categorical;
  }

  /**
   * Takes columns of numbers, such as years or codes of soils, as categories. A trend then has a
   * coefficient for each value. Columns of text are categories without this.
   *
   * @param columns the names of those columns
   * @return the same values, with these columns marked as categories
   * @throws BeltramiException if the table lacks one of the columns
   */
  public ValueColumns categories(String... columns) {
    return new ValueColumns(
        table,
        names,
        Stream.concat(
                categorical.stream(),
                Stream.of(columns).map(name -> TableCells.column(table, name).name()))
            .toList());
  }

  /**
   * Takes latitude and longitude, in degrees, from columns with the usual names, such as lat, lon
   * and lng.
   *
   * @param globe a sphere or the mesh of a geographic region. On its product with a line, the time
   *     is the table's only column of dates
   * @return the points and values, ready for {@code fit}
   * @throws BeltramiException if either column is not found, or if a latitude is outside −90 to 90
   */
  public Measurements atLatLon(Manifold globe) {
    return atLatLon(globe, LatLonColumns.latitude(table), LatLonColumns.longitude(table));
  }

  /**
   * As {@link #atLatLon(Manifold)}, with a third coordinate.
   *
   * @param space the product of a sphere, or of the mesh of a geographic region, and a line
   * @param along the column of the coordinate on the line, such as a date or a depth
   * @return the points and values, ready for {@code fit}
   * @throws BeltramiException if a column is not found, or if the manifold is not such a product
   */
  public Measurements atLatLon(Manifold space, String along) {
    return atLatLon(space, LatLonColumns.latitude(table), LatLonColumns.longitude(table), along);
  }

  /**
   * As {@link #atLatLon(Manifold)}, from columns that you name.
   *
   * @param globe a sphere or the mesh of a geographic region. On its product with a line, the time
   *     is the table's only column of dates
   * @param latitude the column of degrees north, from −90 to 90
   * @param longitude the column of degrees east, from 0 to 360 or from −180 to 180
   * @return the points and values, ready for {@code fit}
   * @throws BeltramiException if a column is not found, or if an angle is out of range
   */
  public Measurements atLatLon(Manifold globe, String latitude, String longitude) {
    return measurements(CoordinateColumns.latLonAndDate(globe, table, latitude, longitude));
  }

  /**
   * Takes latitude, longitude and further coordinates from columns that you name.
   *
   * @param space a product of which one factor, in any position, has latitudes and longitudes
   * @param latitude the column of degrees north
   * @param longitude the column of degrees east
   * @param others the columns of the other factors' coordinates, in order, with angles in radians
   * @return the points and values, ready for {@code fit}
   * @throws BeltramiException if there is no such factor, or if there are too few or too many
   *     columns
   */
  public Measurements atLatLon(
      Manifold space, String latitude, String longitude, String... others) {
    return measurements(
        CoordinateColumns.latLon(
            space, Stream.concat(Stream.of(latitude, longitude), Stream.of(others)).toList()));
  }

  /**
   * Takes the coordinates on any manifold from columns that you name.
   *
   * @param manifold on which the values were measured
   * @param coordinates a column for each number that {@link Manifold#points} takes for a point, in
   *     order. Angles are in radians, and a mesh takes x, y and z
   * @return the points and values, ready for {@code fit}
   * @throws BeltramiException if a column is not found, or if a row is not a point of the manifold
   */
  public Measurements at(Manifold manifold, String... coordinates) {
    return measurements(CoordinateColumns.plain(manifold, List.of(coordinates), false));
  }

  /**
   * As {@link #at}, where the coordinates that are angles are in degrees.
   *
   * @throws BeltramiException also if none of the coordinates is an angle
   */
  public Measurements atDegrees(Manifold manifold, String... coordinates) {
    return measurements(CoordinateColumns.plain(manifold, List.of(coordinates), true));
  }

  private Measurements measurements(CoordinateColumns coordinates) {
    return new ValueColumns(coordinates.signed(table), names, categorical).read(coordinates);
  }

  private Measurements read(CoordinateColumns coordinates) {
    Gaps gaps = new Gaps(table.rowCount());
    Stream.concat(coordinates.names().stream(), names.stream())
        .distinct()
        .forEach(name -> gaps.addNumbers(table, name));
    int[] rows = gaps.completeRows(table.name(), "Left out");
    Points points = coordinates.read(table, rows);
    coordinates.sayDoubts(table, rows);
    return new Measurements(
        String.valueOf(table.name()),
        CarriedColumns.attach(points, carried(coordinates), rows, categorical::contains),
        names,
        names.stream().map(name -> TableCells.numbers(table, name, rows)).toList(),
        rows);
  }

  /**
   * Every column but a sole column of values. Coordinates come first, since the first column that
   * equals a coordinate gives it its name in a table of predictions.
   */
  private List<Column<?>> carried(CoordinateColumns coordinates) {
    List<Column<?>> columns = new ArrayList<>();
    coordinates.names().stream()
        .distinct()
        .forEach(name -> columns.add(TableCells.column(table, name)));
    List<String> leftOut = new ArrayList<>(columns.stream().map(Column::name).toList());
    if (names.size() == 1) {
      leftOut.add(TableCells.column(table, names.get(0)).name());
    }
    table.columns().stream()
        .filter(column -> !leftOut.contains(column.name()))
        .forEach(columns::add);
    return columns;
  }
}
