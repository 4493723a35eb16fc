package dev.beltrami.inference.internal.likelihood;

import java.util.function.DoublePredicate;

/** Finds where a condition begins to hold. */
final class Bisection {
  private Bisection() {}

  /**
   * The number nearest to {@code fails} at which it holds. Halving the numbers' bit patterns takes
   * at most 64 steps, whatever their sizes.
   */
  static double first(double fails, double holds, DoublePredicate condition) {
    long no = rank(fails);
    long yes = rank(holds);
    while (true) {
      long middle = (no & yes) + ((no ^ yes) >> 1);
      if (middle == no || middle == yes) {
        return number(yes);
      }
      if (condition.test(number(middle))) {
        yes = middle;
      } else {
        no = middle;
      }
    }
  }

  private static long rank(double number) {
    long size = Double.doubleToLongBits(Math.abs(number));
    return number < 0 ? -size : size;
  }

  private static double number(long rank) {
    return Math.copySign(Double.longBitsToDouble(Math.abs(rank)), (double) rank);
  }
}
