package dev.beltrami.internal;

import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.VectorStore;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** Long vectors as Java arrays. Loops run over stretches short enough to stay in the cache. */
final class HeapVectorStore implements VectorStore {
  private static final int STRETCH = 1024;

  private final int length;
  private final double[][] vectors;

  HeapVectorStore(int length, int capacity) {
    this.length = length;
    vectors = new double[capacity][];
  }

  @Override
  public void put(int first, DMatrixRMaj block) {
    for (int column = 0; column < block.numCols; column++) {
      vectors[first + column] = Matrices.columnOf(block, column);
    }
  }

  @Override
  public DMatrixRMaj project(int from, int to, DMatrixRMaj block) {
    double[][] columns = new double[block.numCols][];
    Arrays.setAll(columns, column -> Matrices.columnOf(block, column));
    DMatrixRMaj products = new DMatrixRMaj(to - from, block.numCols);
    for (int start = 0; start < length; start += STRETCH) {
      int end = Math.min(length, start + STRETCH);
      for (int vector = from; vector < to; vector++) {
        for (int column = 0; column < columns.length; column++) {
          products.add(vector - from, column, dot(vectors[vector], columns[column], start, end));
        }
      }
    }
    return products;
  }

  /** Four running sums, so that each addition need not wait for the one before. */
  private static double dot(double[] left, double[] right, int start, int end) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int index = start;
    for (; index + 3 < end; index += 4) {
      first += left[index] * right[index];
      second += left[index + 1] * right[index + 1];
      third += left[index + 2] * right[index + 2];
      fourth += left[index + 3] * right[index + 3];
    }
    for (; index < end; index++) {
      first += left[index] * right[index];
    }
    return first + second + third + fourth;
  }

  @Override
  public void accumulate(int from, DMatrixRMaj coefficients, DMatrixRMaj block) {
    double[] sum = new double[length];
    for (int start = 0; start < length; start += STRETCH) {
      int end = Math.min(length, start + STRETCH);
      for (int column = 0; column < block.numCols; column++) {
        Arrays.fill(sum, start, end, 0);
        for (int row = 0; row < coefficients.numRows; row++) {
          double factor = coefficients.unsafe_get(row, column);
          double[] vector = vectors[from + row];
          for (int index = start; index < end; index++) {
            sum[index] += factor * vector[index];
          }
        }
        for (int index = start; index < end; index++) {
          block.data[index * block.numCols + column] += sum[index];
        }
      }
    }
  }

  @Override
  public void close() {
    Arrays.fill(vectors, null);
  }
}
