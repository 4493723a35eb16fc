package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** An immutable sparse symmetric matrix. Both triangles are stored, row after row. */
public final class SymmetricSparse {
  private final int[] starts;
  private final int[] columns;
  private final double[] values;

  private SymmetricSparse(int[] starts, int[] columns, double[] values) {
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /** Starts a square matrix of zeros. */
  public static Builder builder(int size) {
    return new Builder(size);
  }

  /** The number of rows, and of columns. */
  public int size() {
    return starts.length - 1;
  }

  /** The first entry of a row, in ascending columns. {@code start(size())} counts the entries. */
  public int start(int row) {
    return starts[row];
  }

  /** The column of a stored entry. */
  public int column(int entry) {
    return columns[entry];
  }

  /** The value of a stored entry. */
  public double value(int entry) {
    return values[entry];
  }

  /** The number at a place, or zero if none is stored. */
  public double get(int row, int column) {
    int entry = Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    return entry < 0 ? 0 : values[entry];
  }

  /** A copy of the diagonal. */
  public double[] diagonal() {
    return IntStream.range(0, size()).mapToDouble(row -> get(row, row)).toArray();
  }

  /** The product with a dense matrix. */
  public DMatrixRMaj multiply(DMatrixRMaj block) {
    if (block.numRows != size()) {
      throw new BeltramiException(
          "A matrix of " + size() + " columns cannot multiply one of " + block.numRows + " rows.");
    }
    int width = block.numCols;
    DMatrixRMaj product = Matrices.zeros(size(), width);
    for (int row = 0; row < size(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (int column = 0; column < width; column++) {
          product.data[row * width + column] +=
              values[entry] * block.data[columns[entry] * width + column];
        }
      }
    }
    return product;
  }

  /** The matrix of the given distinct rows and columns, in the given order. */
  public SymmetricSparse select(int[] indices) {
    int[] place = new int[size()];
    Arrays.fill(place, -1);
    for (int index = 0; index < indices.length; index++) {
      place[indices[index]] = index;
    }
    Builder builder = builder(indices.length);
    for (int row : indices) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        if (place[columns[entry]] >= place[row]) {
          builder.add(place[row], place[columns[entry]], values[entry]);
        }
      }
    }
    return builder.build();
  }

  /** A copy with every entry stored. */
  public DMatrixRMaj toDense() {
    DMatrixRMaj dense = Matrices.zeros(size(), size());
    for (int row = 0; row < size(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        dense.set(row, columns[entry], values[entry]);
      }
    }
    return dense;
  }

  @Override
  public String toString() {
    return "sparse symmetric matrix of order " + size() + " with " + values.length + " entries";
  }

  /** Sums contributions to entries, as finite element assembly needs. */
  public static final class Builder {
    private final int size;
    private int count;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];

    private Builder(int size) {
      this.size = size;
    }

    /** Adds to the entry (row, column) and, off the diagonal, to its mirror image too. */
    public void add(int row, int column, double value) {
      if (Math.min(row, column) < 0 || Math.max(row, column) >= size || !Double.isFinite(value)) {
        throw new BeltramiException(
            "A matrix of order "
                + size
                + " cannot hold "
                + value
                + " at ("
                + row
                + ", "
                + column
                + ").");
      }
      append(row, column, value);
      if (row != column) {
        append(column, row, value);
      }
    }

    private void append(int one, int other, double value) {
      if (count == rows.length) {
        rows = Arrays.copyOf(rows, 2 * count);
        columns = Arrays.copyOf(columns, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      rows[count] = one;
      columns[count] = other;
      values[count++] = value;
    }

    /** The matrix of all that has been added. */
    public SymmetricSparse build() {
      // Both sorts are stable, so an entry and its mirror image are summed in the same order.
      int[] order = sortBy(rows, sortBy(columns, IntStream.range(0, count).toArray()));
      int[] starts = new int[size + 1];
      int[] merged = new int[count];
      double[] sums = new double[count];
      int entries = 0;
      int next = 0;
      for (int row = 0; row < size; row++) {
        for (; next < count && rows[order[next]] == row; next++) {
          if (entries == starts[row] || merged[entries - 1] != columns[order[next]]) {
            merged[entries++] = columns[order[next]];
          }
          sums[entries - 1] += values[order[next]];
        }
        starts[row + 1] = entries;
      }
      return new SymmetricSparse(
          starts, Arrays.copyOf(merged, entries), Arrays.copyOf(sums, entries));
    }

    private int[] sortBy(int[] keys, int[] order) {
      int[] next = new int[size + 1];
      for (int item : order) {
        next[keys[item] + 1]++;
      }
      for (int key = 0; key < size; key++) {
        next[key + 1] += next[key];
      }
      int[] sorted = new int[order.length];
      for (int item : order) {
        sorted[next[keys[item]]++] = item;
      }
      return sorted;
    }
  }
}
