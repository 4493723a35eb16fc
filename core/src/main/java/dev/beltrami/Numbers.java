package dev.beltrami;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.IntStream;

/** Small helpers that format, check and generate numbers. */
public final class Numbers {
  private Numbers() {}

  /**
   * Formats a number with up to six significant digits and no trailing zeros. The result is the
   * same in every locale.
   */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros();
    if (value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7)) {
      return rounded.toPlainString();
    }
    return String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded)
        .replaceFirst("e\\+?(-?)0?", "e$1");
  }

  /**
   * Checks an argument, and returns it.
   *
   * @param name the subject of the error message, such as "The radius"
   * @throws BeltramiException unless the value is positive and finite
   */
  public static double requirePositive(double value, String name) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BeltramiException(
          name + " must be positive and finite, but is " + brief(value) + ".");
    }
    return value;
  }

  /**
   * Returns evenly spaced numbers from first to last, including both.
   *
   * @throws BeltramiException if the count is less than 2
   */
  public static double[] linspace(double first, double last, int count) {
    if (count < 2) {
      throw new BeltramiException(
          "linspace includes both ends, so its count must be at least 2, but is " + count + ".");
    }
    return IntStream.range(0, count)
        .mapToDouble(
            index -> index == count - 1 ? last : first + (last - first) * index / (count - 1))
        .toArray();
  }
}
