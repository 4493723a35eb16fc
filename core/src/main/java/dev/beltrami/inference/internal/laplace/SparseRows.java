package dev.beltrami.inference.internal.laplace;

import dev.beltrami.Memory;
import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A sparse matrix, stored row after row. Its arrays are shared, and never changed. */
public final class SparseRows {
  public final int[] starts;
  public final int[] columns;
  public final double[] values;

  SparseRows(int[] starts, int[] columns, double[] values) {
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /** Each row has its values in the first of its columns. */
  public static SparseRows of(List<int[]> columns, List<double[]> values) {
    int[] starts = new int[values.size() + 1];
    for (int row = 0; row < values.size(); row++) {
      starts[row + 1] = starts[row] + values.get(row).length;
    }
    int total = starts[values.size()];
    SparseRows matrix = new SparseRows(starts, new int[total], new double[total]);
    for (int row = 0; row < values.size(); row++) {
      int length = values.get(row).length;
      System.arraycopy(columns.get(row), 0, matrix.columns, starts[row], length);
      System.arraycopy(values.get(row), 0, matrix.values, starts[row], length);
    }
    return matrix;
  }

  public static SparseRows stack(List<SparseRows> parts) {
    int total =
        Memory.forDoubles(
            parts.stream().mapToDouble(part -> part.values.length).sum(),
            "The matrix of the neighbours' weights",
            "Use fewer neighbours or fewer points");
    SparseRows all =
        new SparseRows(
            new int[parts.stream().mapToInt(SparseRows::size).sum() + 1],
            new int[total],
            new double[total]);
    int next = 0;
    for (SparseRows part : parts) {
      int offset = all.starts[next];
      System.arraycopy(part.columns, 0, all.columns, offset, part.columns.length);
      System.arraycopy(part.values, 0, all.values, offset, part.values.length);
      for (int row = 1; row <= part.size(); row++) {
        all.starts[++next] = offset + part.starts[row];
      }
    }
    return all;
  }

  public int size() {
    return starts.length - 1;
  }

  public SparseRows withValues(double[] others) {
    return new SparseRows(starts, columns, others);
  }

  /** The last value of a row. */
  public double last(int row) {
    return values[starts[row + 1] - 1];
  }

  public double dot(int row, double[] dense) {
    double sum = 0;
    for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
      sum += values[entry] * dense[columns[entry]];
    }
    return sum;
  }

  /** The rows {@code from <= row < to}. */
  public SparseRows range(int from, int to) {
    return new SparseRows(
        Arrays.stream(starts, from, to + 1).map(start -> start - starts[from]).toArray(),
        Arrays.copyOfRange(columns, starts[from], starts[to]),
        Arrays.copyOfRange(values, starts[from], starts[to]));
  }

  /** The same rows with each column renumbered as its place among some, which ascend. */
  public SparseRows within(int[] kept) {
    return new SparseRows(
        starts,
        Arrays.stream(columns).map(column -> Arrays.binarySearch(kept, column)).toArray(),
        values);
  }

  public DMatrixRMaj times(DMatrixRMaj dense) {
    int width = dense.numCols;
    DMatrixRMaj product = Matrices.zeros(size(), width);
    Work.forRanges(
        size(),
        Math.max(8, 4096 / Math.max(1, width)),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
              for (int column = 0; column < width; column++) {
                product.data[row * width + column] +=
                    values[entry] * dense.data[columns[entry] * width + column];
              }
            }
          }
        });
    return product;
  }

  /** Adds the transpose of this matrix times a dense one to a total. */
  public void addTransposeTimes(DMatrixRMaj dense, DMatrixRMaj total) {
    int width = dense.numCols;
    for (int row = 0; row < size(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (int column = 0; column < width; column++) {
          total.data[columns[entry] * width + column] +=
              values[entry] * dense.data[row * width + column];
        }
      }
    }
  }

  /** Some rows of a matrix that has so many columns, as the columns of a dense one. */
  public DMatrixRMaj asColumns(int[] rows, int width) {
    DMatrixRMaj dense = Matrices.zeros(width, rows.length);
    for (int place = 0; place < rows.length; place++) {
      for (int entry = starts[rows[place]]; entry < starts[rows[place] + 1]; entry++) {
        dense.add(columns[entry], place, values[entry]);
      }
    }
    return dense;
  }

  /** The transpose, of a matrix that has so many columns. */
  public SparseRows transpose(int width) {
    SparseRows flipped =
        new SparseRows(new int[width + 1], new int[columns.length], new double[values.length]);
    Arrays.stream(columns).forEach(column -> flipped.starts[column + 1]++);
    Arrays.parallelPrefix(flipped.starts, Integer::sum);
    int[] next = flipped.starts.clone();
    for (int row = 0; row < size(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        flipped.columns[next[columns[entry]]] = row;
        flipped.values[next[columns[entry]]++] = values[entry];
      }
    }
    return flipped;
  }
}
