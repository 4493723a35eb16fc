package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The rows of a table as points for a fitted model, read as the model's own table was. */
public final class NewRows {
  private final CoordinateNames fitted;
  private final Points observed;
  private final CoordinateColumns coordinates;

  /** Shares the user's columns, but spells their names as the model does. */
  private final Table table;

  /**
   * Finds the columns, and reads nothing yet.
   *
   * @param names the table's columns of coordinates
   */
  public NewRows(CoordinateNames fitted, Table given, List<String> names) {
    this.fitted = fitted;
    observed = fitted.points();
    names.forEach(name -> TableCells.column(given, name));
    coordinates = CoordinateColumns.of(observed.manifold(), names, fitted.degrees());
    table =
        Table.create(
            given.name(), coordinates.signed(given).columns().stream().map(this::respelled));
    // A trend in "lat" finds its column in a table that says "latitude".
    for (int axis = 0; names.size() == fitted.size() && axis < names.size(); axis++) {
      Column<?> column = TableCells.column(table, names.get(axis));
      fitted
          .column(axis)
          .filter(name -> !table.containsColumn(name))
          .ifPresent(name -> table.addColumns(column.copy().setName(name)));
    }
  }

  private Column<?> respelled(Column<?> column) {
    List<String> known = observed.columnNames();
    return known.contains(column.name())
        ? column
        : known.stream()
            .filter(column.name()::equalsIgnoreCase)
            .findFirst()
            .<Column<?>>map(name -> column.copy().setName(name))
            .orElse(column);
  }

  /** Those of these rows that have all coordinates and covariates. A notice counts the others. */
  public int[] completeRows(int[] among, List<String> covariates) {
    Gaps gaps = new Gaps(among);
    List<String> names = coordinates.names();
    names.forEach(name -> gaps.addNumbers(table, name));
    List<String> sources =
        covariates.stream()
            .map(name -> CarriedColumns.source(observed, name))
            .distinct()
            .filter(name -> names.stream().noneMatch(name::equalsIgnoreCase))
            .toList();
    for (String name : sources) {
      Column<?> column =
          TableCells.find(table, name)
              .orElseThrow(
                  () ->
                      new BeltramiException(
                          "The model needs the column \"%s\", which the table \"%s\" lacks. It has %s. On a regular grid, add it by calling with(\"%1$s\", …)."
                              .formatted(name, table.name(), table.columnNames())));
      if (isCategorical(name)) {
        gaps.add(name, column::isMissing);
      } else {
        gaps.addNumbers(table, name);
      }
    }
    int[] rows = gaps.completeRows(table.name(), "Made no prediction for");
    if (rows.length > 0) {
      sources.forEach(name -> requireSameKind(name, name));
      IntStream.range(0, names.size() == fitted.size() ? names.size() : 0)
          .forEach(
              axis ->
                  fitted.column(axis).ifPresent(name -> requireSameKind(name, names.get(axis))));
    }
    return rows;
  }

  /**
   * Those of these rows that lie on the manifold. A notice counts those outside a region's mesh.
   */
  public int[] onManifold(int[] rows) {
    int[] kept = coordinates.rowsWhere(table, rows, Regional::covers);
    if (kept.length == 0) {
      // Reading them names the first place that is outside, and the likely cause.
      return rows;
    } else if (kept.length < rows.length) {
      int first =
          IntStream.of(rows)
              .filter(row -> Arrays.binarySearch(kept, row) < 0)
              .findFirst()
              .orElseThrow();
      Notices.post(
          "Made no prediction for %d of the %d rows of the table \"%s\", which lie outside the mesh. The first has %s."
              .formatted(
                  rows.length - kept.length,
                  table.rowCount(),
                  table.name(),
                  coordinates.names().stream()
                      .map(name -> name + " = " + TableCells.column(table, name).getString(first))
                      .collect(Collectors.joining(", "))));
    }
    return kept;
  }

  /** The cells of a grid: all, or on the mesh of a region those in the region. */
  public int[] cellsInRegion() {
    int[] kept =
        coordinates.rowsWhere(
            table,
            TableCells.allRows(table),
            (region, first, second) ->
                region.isInRegion(first, second) && region.covers(first, second));
    if (kept.length == 0) {
      throw new BeltramiException(
          "No cell of the grid lies in the region of "
              + observed.manifold()
              + ". Check the grid's bounds and their order, or take a smaller step.");
    }
    return kept;
  }

  private boolean isCategorical(String name) {
    return observed.columnNames().contains(name) && observed.isCategorical(name);
  }

  /** The year 2020 is not day 2020. */
  private void requireSameKind(String known, String name) {
    boolean dates = CarriedColumns.holdsDates(observed, known);
    if (observed.columnNames().contains(known)
        && dates != TableCells.holdsDates(TableCells.column(table, name))) {
      throw new BeltramiException(
          "The column \"%s\" of the table \"%s\" holds %s, but the model was fitted to %s in \"%s\"."
              .formatted(
                  name,
                  table.name(),
                  dates ? "something other than dates" : "dates",
                  dates ? "dates" : "numbers",
                  known));
    }
  }

  /** The points of these rows, with all the table's columns. */
  public Points points(int[] rows) {
    Points points =
        CarriedColumns.attach(
            coordinates.read(table, rows), table.columns(), rows, this::isCategorical);
    // Numbers that this table holds as text, as when it spells a gap "NA" in a column of strings.
    for (String name : points.columnNames()) {
      if (points.isCategorical(name)
          && observed.columnNames().contains(name)
          && !isCategorical(name)) {
        points = points.with(name, TableCells.numbersOrNaN(TableCells.column(table, name), rows));
      }
    }
    return points;
  }

  /** Posts a notice for coordinates that look swapped, or in the wrong unit. */
  public void sayDoubts(int[] rows) {
    coordinates.sayDoubts(table, rows);
  }
}
