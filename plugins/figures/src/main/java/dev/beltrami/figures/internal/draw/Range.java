package dev.beltrami.figures.internal.draw;

import dev.beltrami.BeltramiException;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.LongStream;

/** The numbers from one to another. */
public record Range(double low, double high) {
  public static final Range EMPTY = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** The least range that holds the finite ones of some values. */
  public static Range of(double... values) {
    double low = EMPTY.low;
    double high = EMPTY.high;
    for (double value : values) {
      if (Double.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new Range(low, high);
  }

  /** A user's range, checked. */
  public static Range chosen(double low, double high, String what) {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new BeltramiException(
          "The limits of %s must be finite, with the lower one first, but they are %s and %s."
              .formatted(what, low, high));
    }
    return new Range(low, high);
  }

  public boolean isEmpty() {
    return low > high;
  }

  public Range with(Range other) {
    return new Range(Math.min(low, other.low), Math.max(high, other.high));
  }

  public double span() {
    return high - low;
  }

  /** The number that lies a share of the way from low to high. */
  public double at(double share) {
    return low + share * span();
  }

  /** The inverse of {@link #at}. */
  public double share(double value) {
    return (value - low) / span();
  }

  /** The multiples of a step that lie in this range, or miss it only by rounding. */
  public List<BigDecimal> multiples(BigDecimal step) {
    double size = step.doubleValue();
    return LongStream.rangeClosed(
            (long) Math.ceil(low / size - 1e-9), (long) Math.floor(high / size + 1e-9))
        .mapToObj(multiple -> step.multiply(BigDecimal.valueOf(multiple)))
        .toList();
  }

  /** The largest of 1, 2 and 5 times a power of ten that is no more than a positive value. */
  public static BigDecimal roundDown(double value) {
    int power = (int) Math.floor(Math.log10(value));
    double leading = value / Math.pow(10, power);
    return BigDecimal.valueOf(leading >= 5 ? 5 : leading >= 2 ? 2 : 1).scaleByPowerOfTen(power);
  }
}
