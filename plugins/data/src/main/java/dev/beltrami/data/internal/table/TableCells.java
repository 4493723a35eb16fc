package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.data.internal.column.DataTable;
import dev.beltrami.data.internal.csv.CellText;
import dev.beltrami.data.internal.io.Texts;
import dev.beltrami.data.internal.output.FormattedTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads the cells of a table as numbers or as categories. Columns may be named in any case. */
public final class TableCells {
  private TableCells() {}

  static Optional<Column<?>> find(Table table, String name) {
    String wanted = CellText.text(name.strip());
    return table.columns().stream()
        .filter(column -> column.name().equalsIgnoreCase(wanted))
        .findFirst();
  }

  /** The column of that name, or an error that lists the others. */
  public static Column<?> column(Table table, String name) {
    return find(table, name).orElseThrow(() -> DataTable.noColumn(table, name));
  }

  public static int[] allRows(Table table) {
    return IntStream.range(0, table.rowCount()).toArray();
  }

  /** Whether a column holds dates, with or without times, or text that is nothing but dates. */
  public static boolean holdsDates(Column<?> column) {
    if (column instanceof StringColumn texts) {
      return IntStream.range(0, texts.size())
              .mapToObj(texts::get)
              .allMatch(text -> text.isEmpty() || CellText.date(text) != null)
          && texts.countMissing() < texts.size();
    }
    return column instanceof DateColumn
        || column instanceof DateTimeColumn
        || column instanceof InstantColumn;
  }

  /** Finite numbers, and NaN where missing. Any other cell is an error that names it. */
  public static double[] numbers(Table table, String name, int[] rows) {
    Column<?> column = column(table, name);
    double[] numbers = numbersOrNaN(column, rows);
    for (int place = 0; place < rows.length; place++) {
      if (!Double.isFinite(numbers[place])) {
        String text = FormattedTable.exact(column, rows[place]);
        if (!CellText.isMissing(text)) {
          throw error(
              table,
              rows[place],
              name,
              "\"%s\" is not a finite number%s."
                  .formatted(
                      Texts.brief(text),
                      column instanceof StringColumn ? ", nor a date such as 2024-01-31" : ""));
        }
      }
    }
    return numbers;
  }

  /** True is 1 and false 0, and dates are {@link Days}. */
  public static double[] numbersOrNaN(Column<?> column, int[] rows) {
    Work.checkInterrupt();
    if (column instanceof NumericColumn<?> numeric) {
      double[] numbers = new double[rows.length];
      for (int place = 0; place < rows.length; place++) {
        numbers[place] =
            numeric.isMissing(rows[place]) ? Double.NaN : numeric.getDouble(rows[place]);
      }
      return numbers;
    }
    boolean dates =
        holdsDates(column) || (column instanceof StringColumn && beginsWithDate(column));
    return Arrays.stream(rows)
        .mapToDouble(
            row -> {
              if (column.isMissing(row)) {
                return Double.NaN;
              } else if (column instanceof BooleanColumn truths) {
                return truths.getDouble(row);
              }
              return dates ? Days.of(column.get(row)) : parse(FormattedTable.exact(column, row));
            })
        .toArray();
  }

  /** Text with one bad cell is read as what it begins with, so that an error names that cell. */
  private static boolean beginsWithDate(Column<?> column) {
    return IntStream.range(0, column.size())
        .mapToObj(column::getString)
        .filter(CellText::isTyped)
        .limit(1)
        .anyMatch(text -> CellText.date(text) != null);
  }

  static double parse(String text) {
    return text.contains(",") ? Double.NaN : CellText.number(text, '.');
  }

  /** Empty where missing. Equal numbers or dates get one name, whatever the type of the column. */
  static String[] categories(Column<?> column, int[] rows) {
    Work.checkInterrupt();
    Map<Double, String> names = new HashMap<>();
    if (holdsDates(column)) {
      return Arrays.stream(numbersOrNaN(column, rows))
          .mapToObj(days -> names.computeIfAbsent(days, Days::text))
          .toArray(String[]::new);
    } else if (column instanceof StringColumn texts) {
      String[] categories = new String[rows.length];
      Arrays.setAll(categories, place -> texts.get(rows[place]));
      return categories;
    }
    return Arrays.stream(rows)
        .mapToObj(
            row ->
                column instanceof DoubleColumn numbers && Double.isFinite(numbers.getDouble(row))
                    ? names.computeIfAbsent(
                        numbers.getDouble(row),
                        number -> BigDecimal.valueOf(number).stripTrailingZeros().toPlainString())
                    : FormattedTable.exact(column, row))
        .toArray(String[]::new);
  }

  static BeltramiException error(Table table, int row, String column, String cause) {
    return new BeltramiException(
        "Table \"%s\", row %d (from 0), column \"%s\": %s"
            .formatted(table.name(), row, column, cause));
  }
}
