package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes edges from columns in memory: two of vertices, and perhaps one of weights. */
public final class EdgeColumns {
  /** What the columns of a Tablesaw table give for a gap. */
  private static final Set<Object> MISSING =
      Set.of("", Double.NaN, Float.NaN, Short.MIN_VALUE, Integer.MIN_VALUE, Long.MIN_VALUE);

  private EdgeColumns() {}

  public static Edges read(List<Iterable<?>> columns) {
    List<Iterator<?>> cells = columns.stream().<Iterator<?>>map(Iterable::iterator).toList();
    Edges edges = new Edges("The edge list", EdgeColumns::place, "");
    for (int row = 0; cells.stream().anyMatch(Iterator::hasNext); row++) {
      Work.checkInterrupt();
      String one = name(next(cells.get(0), row));
      String other = name(next(cells.get(1), row));
      Object weight = cells.size() > 2 ? next(cells.get(2), row) : 1;
      if (!(weight instanceof Number number)) {
        throw new BeltramiException(
            place(row) + ": the weight \"" + weight + "\" is not a number.");
      }
      edges.add(one, other, number.doubleValue(), row);
    }
    if (edges.names().isEmpty()) {
      throw new BeltramiException("A graph needs a vertex, but the columns are empty.");
    }
    edges.sortWholeNames();
    return edges;
  }

  private static Object next(Iterator<?> column, int row) {
    if (!column.hasNext()) {
      throw new BeltramiException("The columns differ in length: one has only " + row + " rows.");
    }
    @Nullable Object cell = column.next();
    if (cell == null || MISSING.contains(cell)) {
      throw new BeltramiException(
          place(row)
              + " has a missing value. Leave such rows out, as dropRowsWithMissingValues() does.");
    }
    return cell;
  }

  private static String name(Object cell) {
    return cell instanceof Double number && Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : cell.toString();
  }

  private static String place(int row) {
    return "Row " + row + " (from 0)";
  }
}
