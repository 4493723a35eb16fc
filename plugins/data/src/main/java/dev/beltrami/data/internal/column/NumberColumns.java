package dev.beltrami.data.internal.column;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.numbers.Stats;

/**
 * Makes columns of numbers. One missing value turns the sum, mean and variance in the summary of
 * Tablesaw's own columns into NaN. These skip it, and so do their copies and selections.
 */
public final class NumberColumns {
  private NumberColumns() {}

  /** A column of these values, which it takes over. NaN is missing. */
  public static DoubleColumn doubles(String name, double[] values) {
    return new Doubles(name, DoubleArrayList.wrap(values), false);
  }

  /** The same for values in unlike units, each of which is shown with digits of its own. */
  public static DoubleColumn mixedUnits(String name, double[] values) {
    return new Doubles(name, DoubleArrayList.wrap(values), true);
  }

  /** A column of so many missing values. */
  public static IntColumn integers(String name, int size) {
    IntColumn column = new Integers(name, new IntArrayList(size));
    IntStream.range(0, size).forEach(row -> column.appendMissing());
    return column;
  }

  public static boolean hasMixedUnits(Column<?> column) {
    return column instanceof Doubles doubles && doubles.mixedUnits;
  }

  private static Stats statsOfPresent(NumericColumn<?> column) {
    return Stats.create(
        DoubleColumn.create(
            column.name(),
            IntStream.range(0, column.size())
                .filter(row -> !column.isMissing(row))
                .mapToDouble(column::getDouble)));
  }

  /** As for text and dates, "Count" is the number of rows, and "Missing" that of the gaps. */
  private static Table summaryOfPresent(NumericColumn<?> column) {
    Table summary = statsOfPresent(column).asTable();
    if (column.countMissing() > 0) {
      summary
          .doubleColumn(1)
          .set(summary.stringColumn(0).isEqualTo("Count"), (double) column.size());
      summary.stringColumn(0).append("Missing");
      summary.doubleColumn(1).append(column.countMissing());
    }
    return summary;
  }

  private static final class Doubles extends DoubleColumn {
    private final boolean mixedUnits;

    Doubles(String name, DoubleArrayList values, boolean mixedUnits) {
      super(name, values);
      this.mixedUnits = mixedUnits;
    }

    @Override
    public DoubleColumn createCol(String name) {
      return createCol(name, 0);
    }

    @Override
    public DoubleColumn createCol(String name, int size) {
      DoubleColumn column = new Doubles(name, new DoubleArrayList(size), mixedUnits);
      IntStream.range(0, size).forEach(row -> column.appendMissing());
      return column;
    }

    @Override
    public DoubleColumn copy() {
      return emptyCopy().append(this);
    }

    @Override
    public Stats stats() {
      return statsOfPresent(this);
    }

    @Override
    public Table summary() {
      return summaryOfPresent(this);
    }
  }

  private static final class Integers extends IntColumn {
    Integers(String name, IntArrayList values) {
      super(name, values);
    }

    @Override
    public IntColumn createCol(String name) {
      return integers(name, 0);
    }

    @Override
    public IntColumn createCol(String name, int size) {
      return integers(name, size);
    }

    @Override
    public IntColumn copy() {
      return emptyCopy().append(this);
    }

    @Override
    public Stats stats() {
      return statsOfPresent(this);
    }

    @Override
    public Table summary() {
      return summaryOfPresent(this);
    }
  }
}
