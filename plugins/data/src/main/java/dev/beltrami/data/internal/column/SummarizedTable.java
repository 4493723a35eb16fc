package dev.beltrami.data.internal.column;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table whose summary skips missing values in every column, also in those that are not from
 * {@link NumberColumns}: long integers, truth values, and whatever the user adds.
 */
public final class SummarizedTable extends Table {
  /** A table without columns. */
  public SummarizedTable(String name) {
    this(name, List.of());
  }

  private SummarizedTable(String name, List<Column<?>> columns) {
    super(name, columns);
  }

  @Override
  public Table emptyCopy() {
    return new SummarizedTable(name(), super.emptyCopy().columns());
  }

  @Override
  public Table emptyCopy(int size) {
    return new SummarizedTable(name(), super.emptyCopy(size).columns());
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
