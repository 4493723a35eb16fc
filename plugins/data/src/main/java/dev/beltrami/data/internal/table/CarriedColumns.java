package dev.beltrami.data.internal.table;

import dev.beltrami.Memory;
import dev.beltrami.data.internal.column.NumberColumns;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/**
 * A table's columns as the named columns of points, and back. Points know only numbers and
 * categories, so dates travel as both: as {@link Days} under their name, and as text beside it.
 */
public final class CarriedColumns {
  private static final String AS_TEXT = " (text)";

  private CarriedColumns() {}

  /**
   * The points with these rows of the columns.
   *
   * @param categorical whether the column of that name holds categories, whatever its type
   */
  public static Points attach(
      Points points, List<Column<?>> columns, int[] rows, Predicate<String> categorical) {
    Memory.require(
        8.0 * rows.length * columns.size(),
        "A copy of the table's " + columns.size() + " columns",
        "Keep those that you need, with table.selectColumns(…)");
    return attachInHalves(points, columns, rows, categorical);
  }

  /** Each addition copies the list of names, so one at a time would take quadratic time. */
  private static Points attachInHalves(
      Points points, List<Column<?>> columns, int[] rows, Predicate<String> categorical) {
    int half = columns.size() / 2;
    if (half == 0) {
      return columns.isEmpty() ? points : attachOne(points, columns.get(0), rows, categorical);
    }
    return attachInHalves(points, columns.subList(0, half), rows, categorical)
        .withColumnsOf(
            attachInHalves(points, columns.subList(half, columns.size()), rows, categorical));
  }

  private static Points attachOne(
      Points points, Column<?> column, int[] rows, Predicate<String> categorical) {
    String name = column.name();
    boolean dates = TableCells.holdsDates(column);
    Points with =
        (dates || holdsQuantities(column, rows)) && !categorical.test(name)
            ? points.with(name, TableCells.numbersOrNaN(column, rows))
            : points.with(name, TableCells.categories(column, rows));
    return dates ? with.with(name + AS_TEXT, TableCells.categories(column, rows)) : with;
  }

  /** The points with a column of dates, which are given as {@link Days}. */
  public static Points withDates(Points points, String name, double[] days) {
    Map<Double, String> texts = new HashMap<>();
    return points
        .with(name, days)
        .with(
            name + AS_TEXT,
            Arrays.stream(days)
                .mapToObj(day -> texts.computeIfAbsent(day, Days::text))
                .toArray(String[]::new));
  }

  /** Integers that a double would round are identifiers, which must stay distinct. */
  private static boolean holdsQuantities(Column<?> column, int[] rows) {
    if (column instanceof LongColumn integers) {
      return Arrays.stream(rows)
          .allMatch(row -> (long) (double) integers.getLong(row) == integers.getLong(row));
    }
    return column instanceof NumericColumn<?> || column instanceof BooleanColumn;
  }

  /** Whether a column of the points came from dates. */
  static boolean holdsDates(Points points, String name) {
    return points.columnNames().contains(name + AS_TEXT);
  }

  /** The name in the table of a column of the points. */
  static String source(Points points, String name) {
    String bare = name.substring(0, Math.max(0, name.length() - AS_TEXT.length()));
    return name.endsWith(AS_TEXT) && points.columnNames().contains(bare) ? bare : name;
  }

  /** A column of the points as a column of a table. */
  static Column<?> detach(Points points, String name) {
    if (points.isCategorical(name)) {
      return StringColumn.create(name, points.categories(name));
    }
    double[] values = points.column(name);
    return holdsDates(points, name)
        ? Days.column(name, values)
        : NumberColumns.doubles(name, values);
  }
}
