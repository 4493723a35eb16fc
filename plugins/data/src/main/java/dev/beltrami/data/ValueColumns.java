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
 * The columns of a table that hold measured values. Each method {@code at…} says where they were
 * measured, and leaves out, with a notice, the rows that lack a value or a coordinate. Names may be
 * in any case. A column of dates stands for {@linkplain Data#days days since 1970}.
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
   * At the latitudes and longitudes, in degrees, of columns with the usual names: lat, lon, lng… On
   * the product of a globe and a line, the time is the table's only column of dates.
   */
  public Measurements atLatLon(Manifold globe) {
    return atLatLon(globe, LatLonColumns.latitude(table), LatLonColumns.longitude(table));
  }

  /**
   * On the product of a globe and a line, at latitudes and longitudes with the usual names.
   *
   * @param along the column of the coordinate on the line, such as a date or a depth
   */
  public Measurements atLatLon(Manifold space, String along) {
    return atLatLon(space, LatLonColumns.latitude(table), LatLonColumns.longitude(table), along);
  }

  /**
   * At latitudes and longitudes in degrees. Longitudes may run from 0 to 360, or from −180 to 180.
   * On the product of a globe and a line, the time is the table's only column of dates.
   */
  public Measurements atLatLon(Manifold globe, String latitude, String longitude) {
    return measurements(CoordinateColumns.latLonAndDate(globe, table, latitude, longitude));
  }

  /**
   * On a product of which one factor, in any place, is a globe.
   *
   * @param others the columns of the other factors' coordinates, in order, with angles in radians
   * @throws BeltramiException if no factor is a globe, or if there are too few or too many columns
   */
  public Measurements atLatLon(
      Manifold space, String latitude, String longitude, String... others) {
    return measurements(
        CoordinateColumns.latLon(
            space, Stream.concat(Stream.of(latitude, longitude), Stream.of(others)).toList()));
  }

  /**
   * At the points whose coordinates are in these columns, as {@link Manifold#points} takes them.
   */
  public Measurements at(Manifold manifold, String... coordinates) {
    return measurements(CoordinateColumns.plain(manifold, List.of(coordinates), false));
  }

  /** As {@link #at}, with those coordinates that are angles given in degrees. */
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
