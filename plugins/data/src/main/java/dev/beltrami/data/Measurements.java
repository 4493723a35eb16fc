package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.internal.table.Gaps;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.PointData;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Points and the values measured at them, from the rows of a table or the cells of a grid that have
 * both. A model takes them whole, as in {@code
 * Gp.prior(kernel).trend("elevation").fit(measurements)}. Immutable.
 */
public final class Measurements implements PointData {
  private final String table;
  private final Points points;
  private final List<String> names;
  private final List<double[]> columns;
  private final int[] rows;

  Measurements(
      String table, Points points, List<String> names, List<double[]> columns, int[] rows) {
    this.table = table;
    this.points = points;
    this.names = names;
    this.columns = columns;
    this.rows = rows;
  }

  /**
   * Where the values were measured. The points carry the table's other columns, under the names
   * that the table gives them and with any missing values: numbers as they are, true as 1 and false
   * as 0, and text as categories. A column "date" of dates is there as {@linkplain Data#days days
   * since 1970}, and as the categories "date (text)".
   */
  @Override
  public Points points() {
    return points;
  }

  /**
   * The measured value at each point.
   *
   * @throws BeltramiException unless exactly one column of values was named
   */
  @Override
  public double[] values() {
    if (columns.isEmpty()) {
      throw new BeltramiException(
          "No column of values was named. Name one, as in Data.values(table, \"temperature\").");
    } else if (columns.size() > 1) {
      throw new BeltramiException(
          "There are values from the columns " + names + ". Ask for values(column) or vectors().");
    }
    return columns.get(0).clone();
  }

  /**
   * One of several columns of values, such as that of the measurement errors.
   *
   * @param column one of the names that were given to {@link Data#values}
   * @return its value at each point
   * @throws BeltramiException if it was not among them
   */
  public double[] values(String column) {
    for (int index = 0; index < names.size(); index++) {
      if (names.get(index).equalsIgnoreCase(column)) {
        return columns.get(index).clone();
      }
    }
    throw new BeltramiException(
        "\"%s\" is not among the columns of values, %s.".formatted(column, names));
  }

  /** A row for each point, with the columns in the order given, such as east and north. */
  public double[][] vectors() {
    return IntStream.range(0, rows.length)
        .mapToObj(point -> columns.stream().mapToDouble(column -> column[point]).toArray())
        .toArray(double[][]::new);
  }

  /** For each point, its row in the table, or its index in {@link Grid#values}. */
  public int[] rows() {
    return rows.clone();
  }

  /**
   * Leaves out the rows in which a covariate is missing, and posts a notice that says how many. A
   * model refuses a missing value in a covariate that it uses.
   *
   * @param covariates the names of the columns that must have a value
   * @return the remaining measurements
   * @throws BeltramiException if the points lack a column, or if no row is left
   */
  public Measurements complete(String... covariates) {
    Gaps gaps = new Gaps(rows.length);
    Arrays.stream(covariates).distinct().forEach(name -> gaps.addColumn(points, name));
    int[] kept = gaps.completeRows(table, "Left out");
    return new Measurements(
        table,
        points.select(kept),
        names,
        select(columns, kept),
        Arrays.stream(kept).map(point -> rows[point]).toArray());
  }

  /** These rows of each column. */
  static List<double[]> select(List<double[]> columns, int[] rows) {
    return columns.stream()
        .map(column -> Arrays.stream(rows).mapToDouble(row -> column[row]).toArray())
        .toList();
  }

  @Override
  public String toString() {
    return String.join(", ", names) + (names.isEmpty() ? "" : " at ") + points;
  }
}
