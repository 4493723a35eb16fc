package dev.beltrami.inference.internal.precision;

import dev.beltrami.Memory;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;

/** Builds a symmetric sparse matrix row after row, each as a sum of entries in any order. */
final class RowAccumulator {
  private final int[] starts;
  private final double[] sums;
  private final boolean[] isUsed;
  private int[] columns;
  private double[] values;
  private int rows;
  private int count;

  RowAccumulator(int size) {
    starts = new int[size + 1];
    sums = new double[size];
    isUsed = new boolean[size];
    columns = new int[size];
    values = new double[size];
  }

  void add(int column, double value) {
    if (!isUsed[column]) {
      if (count == columns.length) {
        int room =
            Memory.forDoubles(
                1.5 * count + 1,
                "The field's precision",
                "Use a smaller ν, or a space with fewer vertices or neighbours");
        columns = Arrays.copyOf(columns, room);
        values = Arrays.copyOf(values, room);
      }
      isUsed[column] = true;
      columns[count++] = column;
    }
    sums[column] += value;
  }

  /** Adds a multiple of a row of another matrix, from a first column on. */
  void addRow(SymmetricSparse matrix, int row, int first, double factor) {
    for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
      add(first + matrix.column(entry), factor * matrix.value(entry));
    }
  }

  void endRow() {
    Arrays.sort(columns, starts[rows], count);
    for (int entry = starts[rows]; entry < count; entry++) {
      values[entry] = sums[columns[entry]];
      sums[columns[entry]] = 0;
      isUsed[columns[entry]] = false;
    }
    starts[++rows] = count;
  }

  /** The places alone. */
  SymmetricSparse pattern() {
    return SymmetricSparse.pattern(starts, Arrays.copyOf(columns, count));
  }

  SymmetricSparse matrix() {
    return pattern().withValues(Arrays.copyOf(values, count));
  }
}
