package dev.beltrami.data.internal.raster;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.table.TableCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table taken as a raster. Its first columns are axes, with a row for every combination of their
 * values and the first running fastest, as a regular grid gives them. The others are its layers.
 */
final class GridTable {
  static final String LATITUDE = "latitude";
  static final String LONGITUDE = "longitude";

  final String title;

  /** From the slowest in a file to the fastest: time, any others, y and x. */
  final List<RasterAxis> axes = new ArrayList<>();

  /** The names of the columns of numbers, with the predictions before the covariates. */
  final List<String> layers = new ArrayList<>();

  /** The columns of text, which are the same in every row. */
  final Map<String, String> constants = new LinkedHashMap<>();

  private final Table table;

  GridTable(Table table) {
    this.table = table;
    title = String.valueOf(table.name());
    int stride = 1;
    for (Column<?> column : table.columns()) {
      boolean dates = TableCells.holdsDates(column);
      boolean numbers =
          dates || column instanceof NumericColumn<?> || column instanceof BooleanColumn;
      // These are axes even if they have a single value.
      boolean single = dates || column.name().matches(LATITUDE + "|" + LONGITUDE) || axes.isEmpty();
      if (numbers
          && layers.isEmpty()
          && (stride < table.rowCount() || (single && !table.isEmpty()))) {
        if (isPrediction(column.name())) {
          throw notAGrid("the columns before \"" + column.name() + "\" repeat a place");
        }
        axes.add(axis(column.name(), dates, stride));
        stride *= axes.get(axes.size() - 1).size();
      } else if (numbers && !dates) {
        layers.add(column.name());
      } else if (column.countUnique() == 1) {
        constants.put(column.name(), column.getString(0));
      } else {
        throw notAGrid(
            "the column \""
                + column.name()
                + "\" is not an axis, and has text or dates that change");
      }
    }
    if (stride != table.rowCount() || layers.isEmpty()) {
      throw notAGrid("it has no columns of values after its axes");
    }
    Collections.rotate(
        layers,
        -IntStream.range(0, layers.size())
            .filter(index -> isPrediction(layers.get(index)))
            .findFirst()
            .orElse(0));
    Collections.reverse(axes);
    axes.sort(Comparator.comparingInt(GridTable::rank));
  }

  private static boolean isPrediction(String column) {
    return column.matches("mean( .*)?");
  }

  /** Axes with other names keep their order, so that the table's first is x. */
  private static int rank(RasterAxis axis) {
    String name = axis.name();
    return axis.dates()
        ? 0
        : name.equals(LONGITUDE)
            ? 5
            : name.equals(LATITUDE)
                ? 4
                : name.matches("(?i)x|east(ing)?")
                    ? 3
                    : name.matches("(?i)z|depth|height|time") ? 1 : 2;
  }

  /** The axis of a column whose values each hold for so many rows, and then begin again. */
  private RasterAxis axis(String name, boolean dates, int stride) {
    double[] all = values(name);
    int size = 1;
    while (size * stride < all.length && all[size * stride] != all[0]) {
      size++;
    }
    for (int row = 0; row < all.length; row++) {
      if (all[row] != all[row / stride % size * stride] || all.length % (size * stride) != 0) {
        throw notAGrid("the values of \"" + name + "\" do not repeat as those of an axis do");
      }
    }
    return RasterAxis.of(
        name,
        dates,
        IntStream.range(0, size).mapToDouble(index -> all[index * stride]).toArray(),
        stride);
  }

  private BeltramiException notAGrid(String cause) {
    return new BeltramiException(
        "The table \"%s\" is not a regular grid: %s. Write Data.predictions(posterior, Data.regularGrid(…)) with all its rows in their order, and each date once. Save any other table as .csv."
            .formatted(title, cause));
  }

  /** In the table's order. */
  double[] values(String column) {
    return TableCells.numbersOrNaN(table.column(column), TableCells.allRows(table));
  }

  boolean isGeographic() {
    return axes.size() > 1
        && axes.get(axes.size() - 1).name().equals(LONGITUDE)
        && axes.get(axes.size() - 2).name().equals(LATITUDE);
  }

  /**
   * What each combination of these axes adds to the number of a row, with the last running fastest.
   */
  static int[] rows(List<RasterAxis> axes) {
    int[] rows = {0};
    for (RasterAxis axis : axes) {
      rows =
          Arrays.stream(rows)
              .flatMap(row -> Arrays.stream(axis.rows()).map(own -> row + own))
              .toArray();
    }
    return rows;
  }
}
