package dev.beltrami.data.internal.output;

import dev.beltrami.Work;
import dev.beltrami.data.internal.column.NumberColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The text of a table's cells, for people to read.
 *
 * @param rows the headings, and then the rows
 * @param numeric whether each column holds numbers, which are set flush right
 */
public record FormattedTable(List<List<String>> rows, List<Boolean> numeric) {
  /** In a list of indices, stands for those that are left out. */
  public static final int GAP = -1;

  public static FormattedTable of(Table table) {
    return of(
        table,
        IntStream.range(0, table.rowCount()).toArray(),
        IntStream.range(0, table.columnCount()).toArray());
  }

  public static FormattedTable of(Table table, int[] rows, int[] columns) {
    List<List<String>> cells =
        Stream.<List<String>>generate(ArrayList::new).limit(rows.length + 1L).toList();
    List<Boolean> numeric = new ArrayList<>();
    for (int index : columns) {
      Column<?> column = index == GAP ? null : table.column(index);
      numeric.add(column instanceof NumericColumn<?>);
      cells.get(0).add(column == null ? "…" : column.name());
      List<String> texts = column == null ? List.of() : texts(column, rows);
      for (int row = 0; row < rows.length; row++) {
        cells.get(row + 1).add(column == null || rows[row] == GAP ? "…" : texts.get(row));
      }
    }
    return new FormattedTable(cells, numeric);
  }

  private static List<String> texts(Column<?> column, int[] rows) {
    Work.checkInterrupt();
    if (column instanceof DoubleColumn || column instanceof FloatColumn) {
      double[] numbers =
          Arrays.stream(rows)
              .mapToDouble(
                  row ->
                      row == GAP || column.isMissing(row)
                          ? Double.NaN
                          : Double.parseDouble(exact(column, row)))
              .toArray();
      return NumberColumns.hasMixedUnits(column)
          ? Arrays.stream(numbers)
              .mapToObj(number -> Digits.of(new double[] {number}).get(0))
              .toList()
          : Digits.of(numbers);
    }
    return Arrays.stream(rows).mapToObj(row -> row == GAP ? "" : exact(column, row)).toList();
  }

  /** Every digit, and dates as in ISO 8601, whatever the locale. Empty if missing. */
  public static String exact(Column<?> column, int row) {
    return column.isMissing(row) ? "" : String.valueOf(column.get(row));
  }

  /** Rewrites each cell, given whether it is a number. */
  public FormattedTable map(BiFunction<String, Boolean, String> rewrite) {
    return new FormattedTable(
        IntStream.range(0, rows.size())
            .mapToObj(
                row ->
                    IntStream.range(0, numeric.size())
                        .mapToObj(
                            column ->
                                rewrite.apply(
                                    rows.get(row).get(column), row > 0 && numeric.get(column)))
                        .toList())
            .toList(),
        numeric);
  }

  /** Cells that take one line each, and cannot steer a terminal. */
  public FormattedTable flattened() {
    return map((text, number) -> text.replaceAll("\\R|\\p{Cc}", " "));
  }

  /** Each row's cells, padded to the width of their columns and joined. */
  public List<String> lines(String separator) {
    int[] widths =
        IntStream.range(0, numeric.size())
            .map(
                column ->
                    Math.min(
                        80, rows.stream().mapToInt(row -> width(row.get(column))).max().orElse(0)))
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(
                        column -> {
                          String padding =
                              " ".repeat(Math.max(0, widths[column] - width(row.get(column))));
                          return numeric.get(column)
                              ? padding + row.get(column)
                              : row.get(column) + padding;
                        })
                    .collect(Collectors.joining(separator)))
        .toList();
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
