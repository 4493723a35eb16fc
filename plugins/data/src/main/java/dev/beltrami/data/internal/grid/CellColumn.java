package dev.beltrami.data.internal.grid;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A coordinate of each cell of a slice.
 *
 * @param dimensions those of the file along which it changes
 * @param values by the cell's index in the slice, and NaN where missing
 * @param dates whether the values are days since 1970
 * @param doubt what the user should know if it places the points, or nothing
 */
record CellColumn(
    String name, List<String> dimensions, IntToDoubleFunction values, boolean dates, String doubt) {
  CellColumn(String name, List<String> dimensions, IntToDoubleFunction values) {
    this(name, dimensions, values, false, "");
  }

  double at(int cell) {
    return values.applyAsDouble(cell);
  }

  CellColumn doubted(String notice) {
    return new CellColumn(name, dimensions, values, dates, notice);
  }
}
