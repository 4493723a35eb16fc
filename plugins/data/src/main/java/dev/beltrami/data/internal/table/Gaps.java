package dev.beltrami.data.internal.table;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.Points;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Collects the rows that lack a value in any of some columns, and tells the user of them. */
public final class Gaps {
  private final int[] candidates;
  private final BitSet incomplete = new BitSet();
  private final List<String> counts = new ArrayList<>();

  public Gaps(int size) {
    this(IntStream.range(0, size).toArray());
  }

  /** Looks at only these rows. */
  Gaps(int[] candidates) {
    this.candidates = candidates;
  }

  /** Adds the gaps of a table's column of numbers or dates. */
  public void addNumbers(Table table, String name) {
    double[] values = TableCells.numbers(table, name, TableCells.allRows(table));
    add(name, row -> Double.isNaN(values[row]));
  }

  /** Adds the gaps of a column that points carry. */
  public void addColumn(Points points, String name) {
    if (points.isCategorical(name)) {
      String[] categories = points.categories(name);
      add(name, row -> categories[row].isEmpty());
    } else {
      double[] values = points.column(name);
      add(name, row -> Double.isNaN(values[row]));
    }
  }

  void add(String name, IntPredicate missing) {
    int[] rows = IntStream.of(candidates).filter(missing).toArray();
    IntStream.of(rows).forEach(incomplete::set);
    if (rows.length > 0) {
      counts.add(rows.length + " in \"" + name + "\"");
    }
  }

  /**
   * The rows without a gap. Posts a notice if there are others, and fails if there are only others.
   *
   * @param outcome what becomes of the others, to begin the notice: "Left out"
   */
  public int[] completeRows(String table, String outcome) {
    int size = candidates.length;
    String causes = String.join(", ", counts);
    if (size > 0 && incomplete.cardinality() == size) {
      throw new BeltramiException(
          "Every row of the table \"%s\" has a missing value: %s.".formatted(table, causes));
    } else if (!counts.isEmpty()) {
      Notices.post(
          "%s %d of the %d rows of the table \"%s\" for missing values: %s."
              .formatted(outcome, incomplete.cardinality(), size, table, causes));
    }
    return IntStream.of(candidates).filter(row -> !incomplete.get(row)).toArray();
  }
}
