package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Memory;
import dev.beltrami.Work;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** The places of AᵀA for a sparse matrix A, and arithmetic on matrices that have those places. */
final class GramPattern {
  /** Each task has scratch space as long as a row of the matrix, so tasks are few. */
  private static final int TASKS = 16;

  final SymmetricSparse pattern;

  /** A's values are not read. Each of its so many columns must have an entry. */
  GramPattern(SparseRows matrix, int width) {
    SparseRows byColumn = matrix.transpose(width);
    int[][] rows = new int[width][];
    Work.forRanges(
        width,
        width / TASKS + 1,
        (from, to) -> {
          int[] seenBy = new int[width];
          int[] found = new int[width];
          for (int column = from; column < to; column++) {
            Work.checkInterrupt();
            int count = 0;
            for (int use = byColumn.starts[column]; use < byColumn.starts[column + 1]; use++) {
              int row = byColumn.columns[use];
              for (int entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
                if (seenBy[matrix.columns[entry]] != column + 1) {
                  seenBy[matrix.columns[entry]] = column + 1;
                  found[count++] = matrix.columns[entry];
                }
              }
            }
            rows[column] = Arrays.copyOf(found, count);
            Arrays.sort(rows[column]);
          }
        });
    int[] starts = new int[width + 1];
    Memory.forDoubles(
        Arrays.stream(rows).mapToDouble(row -> row.length).sum(),
        "The precision of the field",
        "Use fewer neighbours");
    for (int row = 0; row < width; row++) {
      starts[row + 1] = starts[row] + rows[row].length;
    }
    pattern =
        SymmetricSparse.pattern(starts, Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray());
  }

  /** The entries of BᵀB, for a matrix B whose rows' places are among those of A's rows. */
  double[] gram(SparseRows matrix) {
    double[] entries = new double[pattern.start(pattern.size())];
    SparseRows byColumn = matrix.transpose(pattern.size());
    forColumns(
        (dense, column) -> {
          for (int use = byColumn.starts[column]; use < byColumn.starts[column + 1]; use++) {
            int row = byColumn.columns[use];
            for (int entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
              dense[matrix.columns[entry]] += byColumn.values[use] * matrix.values[entry];
            }
          }
          for (int entry = pattern.start(column); entry < pattern.start(column + 1); entry++) {
            entries[entry] = dense[pattern.column(entry)];
            dense[pattern.column(entry)] = 0;
          }
        });
    return entries;
  }

  /**
   * The product B S at the places of such a B, given the entries of S, in the order of B's values.
   */
  double[] product(SparseRows matrix, double[] entries) {
    // Each entry's place travels through the transposition as its value.
    double[] places = IntStream.range(0, matrix.values.length).asDoubleStream().toArray();
    SparseRows byColumn = matrix.withValues(places).transpose(pattern.size());
    double[] product = new double[places.length];
    forColumns(
        (dense, column) -> {
          for (int entry = pattern.start(column); entry < pattern.start(column + 1); entry++) {
            dense[pattern.column(entry)] = entries[entry];
          }
          for (int use = byColumn.starts[column]; use < byColumn.starts[column + 1]; use++) {
            product[(int) byColumn.values[use]] = matrix.dot(byColumn.columns[use], dense);
          }
        });
    return product;
  }

  private void forColumns(ObjIntConsumer<double[]> action) {
    Work.forRanges(
        pattern.size(),
        pattern.size() / TASKS + 1,
        (from, to) -> {
          double[] dense = new double[pattern.size()];
          for (int column = from; column < to; column++) {
            Work.checkInterrupt();
            action.accept(dense, column);
          }
        });
  }
}
