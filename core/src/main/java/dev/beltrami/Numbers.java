package dev.beltrami;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.IntStream;

/** Numbers as they appear in descriptions and messages. */
public final class Numbers {
  private Numbers() {}

  /** Up to six significant digits, with no trailing zeros, in any locale. */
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

  /** The value, or an error that names it unless it is positive and finite. */
  public static double requirePositive(double value, String name) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BeltramiException(
          name + " must be positive and finite, but is " + brief(value) + ".");
    }
    return value;
  }

  /** So many evenly spaced numbers, with both ends among them. */
  public static double[] linspace(double first, double last, int count) {
    if (count < 2) {
      throw new BeltramiException("Both ends take at least 2 numbers, not " + count + ".");
    }
    return IntStream.range(0, count)
        .mapToDouble(
            index -> index == count - 1 ? last : first + (last - first) * index / (count - 1))
        .toArray();
  }
}
