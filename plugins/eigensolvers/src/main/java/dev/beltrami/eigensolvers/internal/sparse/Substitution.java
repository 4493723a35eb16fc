package dev.beltrami.eigensolvers.internal.sparse;

/** One supernode's part of a triangular solve for one vector. It reads the panel in order. */
final class Substitution {
  private Substitution() {}

  static void forward(double[] panel, int[] rows, int width, double[] x) {
    int first = rows[0];
    for (int row = 0; row < rows.length; ) {
      int start = row * width;
      if (row >= width && row + 3 < rows.length) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int column = 0; column < width; column++) {
          double value = x[first + column];
          sum0 += value * panel[start + column];
          sum1 += value * panel[start + width + column];
          sum2 += value * panel[start + 2 * width + column];
          sum3 += value * panel[start + 3 * width + column];
        }
        x[rows[row++]] -= sum0;
        x[rows[row++]] -= sum1;
        x[rows[row++]] -= sum2;
        x[rows[row++]] -= sum3;
      } else {
        double sum = x[rows[row]];
        for (int column = 0, end = Math.min(row, width); column < end; column++) {
          sum -= x[first + column] * panel[start + column];
        }
        x[rows[row]] = row < width ? sum / panel[start + row] : sum;
        row++;
      }
    }
  }

  static void backward(double[] panel, int[] rows, int width, double[] x) {
    int first = rows[0];
    int row = rows.length - 1;
    for (; row - 3 >= width; row -= 4) {
      int start = (row - 3) * width;
      double x0 = x[rows[row - 3]];
      double x1 = x[rows[row - 2]];
      double x2 = x[rows[row - 1]];
      double x3 = x[rows[row]];
      for (int column = 0; column < width; column++) {
        x[first + column] -=
            (x0 * panel[start + column] + x1 * panel[start + width + column])
                + (x2 * panel[start + 2 * width + column] + x3 * panel[start + 3 * width + column]);
      }
    }
    for (; row >= 0; row--) {
      int start = row * width;
      if (row < width) {
        x[first + row] /= panel[start + row];
      }
      double value = x[rows[row]];
      for (int column = 0, end = Math.min(row, width); column < end; column++) {
        x[first + column] -= value * panel[start + column];
      }
    }
  }
}
