package dev.beltrami.data.internal.column;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.CategoricalColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.ShortColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.api.TimeColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.joining.DataFrameJoiner;

/**
 * The class of every table that this plugin makes, and of the tables derived from them. It gives
 * any numbers as doubles, and explains a wrong name or type of a column. Its summary skips missing
 * values in every column, also in those that are not from {@link NumberColumns}.
 */
public final class DataTable extends Table {
  /** A table without columns. */
  public DataTable(String name) {
    this(name, List.of());
  }

  private DataTable(String name, List<Column<?>> columns) {
    super(name, columns);
  }

  /** A table with the name and the very columns of another. */
  public static Table of(Table table) {
    return new DataTable(table.name(), table.columns());
  }

  @Override
  public Table emptyCopy() {
    return of(super.emptyCopy());
  }

  @Override
  public Table emptyCopy(int size) {
    return of(super.emptyCopy(size));
  }

  @Override
  public Table selectColumns(String... names) {
    return of(super.selectColumns(names));
  }

  @Override
  public Table selectColumns(int... indices) {
    return of(super.selectColumns(indices));
  }

  @Override
  public Table selectColumns(Column<?>... columns) {
    return of(super.selectColumns(columns));
  }

  @Override
  public Table rejectColumns(int... indices) {
    return of(super.rejectColumns(indices));
  }

  @Override
  public Table reorderColumns(String... names) {
    return of(super.reorderColumns(names));
  }

  @Override
  public Table countBy(String... names) {
    return of(super.countBy(names));
  }

  @Override
  public Table countBy(CategoricalColumn<?>... columns) {
    return of(super.countBy(columns));
  }

  @Override
  public DataFrameJoiner joinOn(String... names) {
    return new DataFrameJoiner(this, names) {
      @Override
      public Table join() {
        return DataTable.of(super.join());
      }
    };
  }

  @Override
  public int columnIndex(String name) {
    String wanted = name.trim();
    for (int index = 0; index < columnCount(); index++) {
      if (column(index).name().trim().equalsIgnoreCase(wanted)) {
        return index;
      }
    }
    throw noColumn(this, name);
  }

  /** The error for a name that is not among the columns of a table. */
  public static BeltramiException noColumn(Table table, String name) {
    return new BeltramiException(
        "The table \"%s\" has no column \"%s\". It has %s."
            .formatted(table.name(), name, table.columnNames()));
  }

  @Override
  public Column<?> column(String name) {
    return column(columnIndex(name));
  }

  // Tablesaw finds numbers by their index, also when given a name, and the other types directly.

  @Override
  public DoubleColumn doubleColumn(int index) {
    return TypedColumns.doubles(this, column(index));
  }

  @Override
  public NumericColumn<?> numberColumn(int index) {
    if (column(index) instanceof StringColumn texts) {
      Notices.post(
          "The column \"%s\" holds text, so these numbers are arbitrary codes for its distinct values, even where the text looks like a number."
              .formatted(texts.name()));
      return super.numberColumn(index);
    }
    return TypedColumns.require(column(index), NumericColumn.class);
  }

  @Override
  public StringColumn stringColumn(int index) {
    return TypedColumns.texts(column(index));
  }

  @Override
  public StringColumn stringColumn(String name) {
    return TypedColumns.texts(column(name));
  }

  @Override
  public IntColumn intColumn(int index) {
    return TypedColumns.require(column(index), IntColumn.class);
  }

  @Override
  public LongColumn longColumn(int index) {
    return TypedColumns.require(column(index), LongColumn.class);
  }

  @Override
  public ShortColumn shortColumn(int index) {
    return TypedColumns.require(column(index), ShortColumn.class);
  }

  @Override
  public FloatColumn floatColumn(int index) {
    return TypedColumns.require(column(index), FloatColumn.class);
  }

  @Override
  public BooleanColumn booleanColumn(int index) {
    return TypedColumns.require(column(index), BooleanColumn.class);
  }

  @Override
  public BooleanColumn booleanColumn(String name) {
    return TypedColumns.require(column(name), BooleanColumn.class);
  }

  @Override
  public DateColumn dateColumn(int index) {
    return TypedColumns.require(column(index), DateColumn.class);
  }

  @Override
  public DateColumn dateColumn(String name) {
    return TypedColumns.require(column(name), DateColumn.class);
  }

  @Override
  public DateTimeColumn dateTimeColumn(int index) {
    return TypedColumns.require(column(index), DateTimeColumn.class);
  }

  @Override
  public DateTimeColumn dateTimeColumn(String name) {
    return TypedColumns.require(column(name), DateTimeColumn.class);
  }

  @Override
  public InstantColumn instantColumn(int index) {
    return TypedColumns.require(column(index), InstantColumn.class);
  }

  @Override
  public InstantColumn instantColumn(String name) {
    return TypedColumns.require(column(name), InstantColumn.class);
  }

  @Override
  public TimeColumn timeColumn(int index) {
    return TypedColumns.require(column(index), TimeColumn.class);
  }

  @Override
  public TimeColumn timeColumn(String name) {
    return TypedColumns.require(column(name), TimeColumn.class);
  }

  @Override
  public CategoricalColumn<?> categoricalColumn(int index) {
    return TypedColumns.require(column(index), CategoricalColumn.class);
  }

  @Override
  public CategoricalColumn<?> categoricalColumn(String name) {
    return TypedColumns.require(column(name), CategoricalColumn.class);
  }

  @Override
  public Table summary() {
    // Tablesaw has columns of its own named "Measure" and "Summary", so these go by their numbers.
    Table numbered = Table.create(name());
    columns()
        .forEach(
            column ->
                numbered.addColumns(skippingGaps(column).setName("#" + numbered.columnCount())));
    Table summary = numbered.summary();
    for (int index = 0; index < columnCount(); index++) {
      summary.column(index + 1).setName(column(index).name());
    }
    if (containsColumn("Summary")) {
      summary.column(0).setName("Statistic");
    }
    return summary;
  }

  /** A copy. Tablesaw counts a missing truth value as false. */
  private static Column<?> skippingGaps(Column<?> column) {
    if (column.countMissing() > 0 && column instanceof NumericColumn<?> numbers) {
      return doubles(column, numbers::getDouble);
    } else if (column.countMissing() > 0 && column instanceof BooleanColumn truths) {
      return doubles(column, truths::getDouble);
    }
    return column.copy();
  }

  private static Column<?> doubles(Column<?> column, IntToDoubleFunction value) {
    return NumberColumns.doubles(
        column.name(),
        IntStream.range(0, column.size())
            .mapToDouble(row -> column.isMissing(row) ? Double.NaN : value.applyAsDouble(row))
            .toArray());
  }
}
