package dev.beltrami.linalg.internal.front;

import dev.beltrami.Work;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The default steps of {@link dev.beltrami.linalg.DenseAlgebra} on a frontal matrix. */
public final class Fronts {
  /** How many rows are worked between two looks for an interrupt. */
  private static final int ROWS_AT_ONCE = 256;

  private Fronts() {}

  public static boolean eliminate(DMatrixRMaj panel, double[] update) {
    int width = panel.numCols;
    double[] entries = panel.data;
    for (int row = 0; row < width; row++) {
      substitute(entries, width, row, row);
      int start = row * width;
      double pivot = entries[start + row] - dot(entries, start, entries, start, row);
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
      entries[start + row] = Math.sqrt(pivot);
    }
    for (int row = 0; row < panel.numRows - width; row++) {
      checkInterrupt(row);
      substitute(entries, width, width + row, width);
      negateProducts(
          entries,
          (width + row) * width,
          entries,
          width * width,
          width,
          row + 1,
          update,
          packed(row));
    }
    return true;
  }

  /** With Y = L₂₁L₁₁⁻¹, the blocks are Z₂₁ = −Z₂₂Y and Z₁₁ = L₁₁⁻ᵀL₁₁⁻¹ − YᵀZ₂₁. */
  public static void invert(DMatrixRMaj panel, double[] known, double[] inverse) {
    int size = panel.numRows;
    int width = panel.numCols;
    int rest = size - width;
    // The columns of L₁₁⁻¹ above Y, each as a row.
    double[] solved = new double[width * size];
    double[] line = new double[size];
    for (int row = 0; row < size; row++) {
      checkInterrupt(row);
      if (row < width) {
        Arrays.fill(line, 0, width, 0);
        line[row] = 1;
      } else {
        System.arraycopy(panel.data, row * width, line, 0, width);
      }
      for (int column = Math.min(row, width - 1); column >= 0; column--) {
        double value = line[column] / panel.data[column * width + column];
        solved[column * size + row] = value;
        for (int left = 0; left < column; left++) {
          line[left] -= value * panel.data[column * width + left];
        }
      }
    }
    for (int row = 0; row < rest; row++) {
      checkInterrupt(row);
      System.arraycopy(known, packed(row), line, width, row);
      for (int below = row, at = packed(row) + row; below < rest; at += ++below) {
        line[width + below] = known[at];
      }
      for (int column = 0; column < width; column++) {
        inverse[(width + row) * width + column] =
            -dot(line, width, solved, column * size + width, rest);
      }
    }
    for (int column = 0; column < width; column++) {
      for (int row = 0; row < size; row++) {
        line[row] = row < width ? -solved[column * size + row] : inverse[row * width + column];
      }
      negateProducts(line, 0, solved, 0, size, column + 1, inverse, column * width);
    }
  }

  private static void checkInterrupt(int row) {
    if (row % ROWS_AT_ONCE == ROWS_AT_ONCE - 1) {
      Work.checkInterrupt();
    }
  }

  /** Where a row of a packed lower triangle starts. */
  private static int packed(int row) {
    return (int) (row * (row + 1L) / 2);
  }

  /** Turns the first entries of a row into those of L. */
  private static void substitute(double[] entries, int width, int row, int count) {
    int start = row * width;
    for (int column = 0; column < count; column++) {
      entries[start + column] =
          (entries[start + column] - dot(entries, start, entries, column * width, column))
              / entries[column * width + column];
    }
  }

  /** Writes minus the product of one vector with each of some rows, four at a time. */
  private static void negateProducts(
      double[] vector,
      int from,
      double[] rows,
      int first,
      int length,
      int count,
      double[] target,
      int to) {
    int row = 0;
    for (; row + 3 < count; row += 4) {
      int start = first + row * length;
      double sum0 = 0;
      double sum1 = 0;
      double sum2 = 0;
      double sum3 = 0;
      for (int index = 0; index < length; index++) {
        double value = vector[from + index];
        sum0 -= value * rows[start + index];
        sum1 -= value * rows[start + length + index];
        sum2 -= value * rows[start + 2 * length + index];
        sum3 -= value * rows[start + 3 * length + index];
      }
      target[to + row] = sum0;
      target[to + row + 1] = sum1;
      target[to + row + 2] = sum2;
      target[to + row + 3] = sum3;
    }
    for (; row < count; row++) {
      target[to + row] = -dot(vector, from, rows, first + row * length, length);
    }
  }

  private static double dot(
      double[] left, int leftStart, double[] right, int rightStart, int length) {
    double sum = 0;
    for (int index = 0; index < length; index++) {
      sum += left[leftStart + index] * right[rightStart + index];
    }
    return sum;
  }
}
