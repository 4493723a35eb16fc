package dev.beltrami.data.internal.column;

import dev.beltrami.BeltramiException;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Map;
import java.util.stream.IntStream;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Gives a column as the type that was asked for, or says what it holds and what to ask for. */
final class TypedColumns {
  private static final long LARGEST_EXACT = 1L << 53;

  /** What a type of column holds, and the method of a table that gives it. */
  private record Contents(String words, String method) {}

  private static final Map<ColumnType, Contents> CONTENTS =
      Map.ofEntries(
          Map.entry(ColumnType.DOUBLE, new Contents("decimal numbers", "doubleColumn")),
          Map.entry(ColumnType.FLOAT, new Contents("single-precision numbers", "floatColumn")),
          Map.entry(ColumnType.SHORT, new Contents("short whole numbers", "shortColumn")),
          Map.entry(ColumnType.INTEGER, new Contents("whole numbers", "intColumn")),
          Map.entry(ColumnType.LONG, new Contents("long whole numbers", "longColumn")),
          Map.entry(ColumnType.STRING, new Contents("text", "stringColumn")),
          Map.entry(ColumnType.BOOLEAN, new Contents("true and false", "booleanColumn")),
          Map.entry(ColumnType.LOCAL_DATE, new Contents("dates", "dateColumn")),
          Map.entry(ColumnType.LOCAL_TIME, new Contents("times of day", "timeColumn")),
          Map.entry(ColumnType.LOCAL_DATE_TIME, new Contents("dates with times", "dateTimeColumn")),
          Map.entry(ColumnType.INSTANT, new Contents("times with a zone", "instantColumn")));

  private TypedColumns() {}

  /** The column itself, if it is of this class. */
  static <C> C require(Column<?> column, Class<C> wanted) {
    if (wanted.isInstance(column)) {
      return wanted.cast(column);
    }
    Contents contents =
        CONTENTS.getOrDefault(column.type(), new Contents(column.type().name(), "column"));
    throw new BeltramiException(
        "The column \"%s\" holds %s, so it is not of the type %s. Use %s(\"%1$s\").%s"
            .formatted(
                column.name(),
                contents.words,
                wanted.getSimpleName(),
                contents.method,
                conversion(column, wanted)));
  }

  private static String conversion(Column<?> column, Class<?> wanted) {
    if (wanted == StringColumn.class) {
      return " To convert it to text, add .asStringColumn().";
    } else if (wanted == DateColumn.class && column instanceof DateTimeColumn) {
      return " For the dates alone, add .date().";
    } else if (wanted == DateColumn.class && column.type().equals(ColumnType.INSTANT)) {
      return " For the dates in UTC, add .asLocalDateTimeColumn().date().";
    } else if (column instanceof StringColumn) {
      return " A file's column is read as text if any of its cells is not a number or a date. If such a cell marks a missing value, name it with TableFormat.detected().missing(…).";
    } else if (column instanceof NumericColumn && NumericColumn.class.isAssignableFrom(wanted)) {
      return " To convert it, add .as%s(), which drops what that type cannot hold."
          .formatted(wanted.getSimpleName());
    }
    return "";
  }

  /** A column of doubles itself, or a copy of any other numbers with NaN where they are missing. */
  static DoubleColumn doubles(Table table, Column<?> column) {
    if (column instanceof DoubleColumn || !(column instanceof NumericColumn<?> numbers)) {
      return require(column, DoubleColumn.class);
    }
    double[] values = new double[numbers.size()];
    for (int row = 0; row < values.length; row++) {
      if (numbers.isMissing(row)) {
        values[row] = Double.NaN;
      } else if (numbers instanceof LongColumn longs
          && Math.abs(longs.getLong(row)) > LARGEST_EXACT) {
        throw new BeltramiException(
            "The column \"%s\" holds %d, which has too many digits for a double. Use longColumn(\"%1$s\"). To round it, add .asDoubleColumn()."
                .formatted(column.name(), longs.getLong(row)));
      } else {
        values[row] = numbers.getDouble(row);
      }
    }
    return new ConvertedCopy(table, column.name(), values);
  }

  /** A column of text itself, or a copy of dates as ISO 8601 writes them. */
  static StringColumn texts(Column<?> column) {
    return column instanceof DateColumn || column instanceof DateTimeColumn
        ? StringColumn.create(
            column.name(),
            IntStream.range(0, column.size())
                .mapToObj(row -> column.isMissing(row) ? "" : column.get(row).toString()))
        : require(column, StringColumn.class);
  }

  /** Refuses changes, which the table would not see, until it has been put into the table. */
  private static final class ConvertedCopy extends DoubleColumn {
    private final Table table;

    ConvertedCopy(Table table, String name, double[] values) {
      super(name, DoubleArrayList.wrap(values));
      this.table = table;
    }

    @Override
    public DoubleColumn set(int row, double value) {
      requireInTable();
      return super.set(row, value);
    }

    @Override
    public DoubleColumn append(double value) {
      requireInTable();
      return super.append(value);
    }

    @SuppressWarnings("ReferenceEquality")
    private void requireInTable() {
      if (table.columns().stream().noneMatch(column -> column == this)) {
        throw new BeltramiException(
            "doubleColumn(\"%s\") is a converted copy, so the table would not see this change. To change the table, first call table.replaceColumn(table.doubleColumn(\"%1$s\")). For a column of your own, add .copy()."
                .formatted(name()));
      }
    }
  }
}
