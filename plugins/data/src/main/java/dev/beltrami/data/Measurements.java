package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import java.util.List;
import java.util.stream.IntStream;

/** Points and the values measured at them, from the complete rows of a table. Immutable. */
public final class Measurements {
  private final Points points;
  private final List<String> names;
  private final List<double[]> columns;
  private final int[] rows;

  Measurements(Points points, List<String> names, List<double[]> columns, int[] rows) {
    this.points = points;
    this.names = names;
    this.columns = columns;
    this.rows = rows;
  }

  /** Where the rows that have no gap were measured. */
  public Points points() {
    return points;
  }

  /** The values, if they come from one column. */
  public double[] values() {
    if (columns.size() != 1) {
      throw new BeltramiException(
          "There are values from the columns " + names + ". Ask for values(column) or vectors().");
    }
    return columns.get(0).clone();
  }

  /** The values of one of the columns, such as that of the errors. */
  public double[] values(String column) {
    return columns
        .get(
            IntStream.range(0, names.size())
                .filter(index -> names.get(index).equalsIgnoreCase(column))
                .findFirst()
                .orElseThrow(
                    () ->
                        new BeltramiException(
                            "\""
                                + column
                                + "\" is not among the columns of values, "
                                + names
                                + ".")))
        .clone();
  }

  /** A row for each point, with the columns in the order given, such as east and north. */
  public double[][] vectors() {
    return IntStream.range(0, rows.length)
        .mapToObj(point -> columns.stream().mapToDouble(column -> column[point]).toArray())
        .toArray(double[][]::new);
  }

  /** For each point, its row in the table. */
  public int[] rows() {
    return rows.clone();
  }

  @Override
  public String toString() {
    return String.join(", ", names) + (names.isEmpty() ? "" : " at ") + points;
  }
}
