package dev.beltrami.eigensolvers.internal.sparse;

/**
 * Arithmetic on the columns of a front in double-double precision (Dekker, 1971). Each number is
 * the sum of a double in one array and its remainder in another.
 */
final class ExtendedColumns {
  private ExtendedColumns() {}

  /** Adds value + remainder to one row. */
  static void add(double[] column, double[] remainders, int row, double value, double remainder) {
    double sum = column[row] + value;
    double error = errorOfSum(column[row], value, sum) + (remainders[row] + remainder);
    column[row] = sum + error;
    remainders[row] = errorOfSum(sum, error, column[row]);
  }

  /** Subtracts from one column its multiples of the first {@code count} columns. */
  static void subtractPivots(double[][] columns, double[][] remainders, int column, int count) {
    double[] target = columns[column];
    double[] targetRemainders = remainders[column];
    for (int pivot = 0; pivot < count; pivot++) {
      double[] source = columns[pivot];
      double[] sourceRemainders = remainders[pivot];
      double factor = -source[column] / source[pivot];
      double factorRemainder =
          -(Math.fma(factor, source[pivot], source[column])
                  + sourceRemainders[column]
                  + factor * sourceRemainders[pivot])
              / source[pivot];
      for (int row = column; row < target.length; row++) {
        double product = factor * source[row];
        double remainder =
            Math.fma(factor, source[row], -product)
                + (factor * sourceRemainders[row] + factorRemainder * source[row]);
        add(target, targetRemainders, row, product, remainder);
      }
    }
  }

  /** Exactly what rounding took from the sum of two numbers (Knuth's two-sum). */
  private static double errorOfSum(double one, double other, double sum) {
    double part = sum - one;
    return (one - (sum - part)) + (other - part);
  }
}
