package dev.beltrami.data.internal.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Writes a column of numbers for people: the same decimals for all, so that they line up. */
public final class Digits {
  private Digits() {}

  /**
   * The median magnitude gets four significant digits, or fewer if all the numbers end sooner. A
   * number that would keep fewer than two, or is huge, gets an exponent. NaN is left blank.
   */
  public static List<String> of(double[] numbers) {
    double[] sizes =
        Arrays.stream(numbers)
            .map(Math::abs)
            .filter(size -> size > 0 && Double.isFinite(size))
            .sorted()
            .toArray();
    double median = sizes.length == 0 ? 1 : sizes[(sizes.length - 1) / 2];
    int wanted = Math.max(0, 3 - (int) Math.floor(Math.log10(median)));
    int needed = Arrays.stream(sizes).mapToInt(Digits::decimals).max().orElse(0);
    int decimals = Math.max(0, Math.min(needed, wanted > 7 ? 0 : wanted));
    return Arrays.stream(numbers).mapToObj(number -> format(number, decimals, wanted > 7)).toList();
  }

  private static int decimals(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().scale();
  }

  private static String format(double number, int decimals, boolean tiny) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "" : number > 0 ? "∞" : "-∞";
    }
    double size = Math.abs(number);
    if (size > 0
        && (tiny
            || size >= 1e10
            || (size < Math.pow(10, 1 - decimals) && decimals(size) > decimals))) {
      return size >= 1e-3 && size < 1e4 && !tiny
          ? BigDecimal.valueOf(number).round(new java.math.MathContext(2)).toPlainString()
          : String.format(Locale.ROOT, "%.2e", number).replaceFirst("e\\+?(-?)0?", "e$1");
    }
    return BigDecimal.valueOf(number).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }
}
