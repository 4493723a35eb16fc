package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;

/** Chooses the bins of histograms. */
final class Bins {
  private static final int MOST = 100;

  /** The finite ones of some values, of which there is at least one. */
  static final class Sample {
    private final double[] sorted;
    private final boolean whole;

    Sample(double[] values) {
      sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
      whole = Arrays.stream(sorted).allMatch(value -> value % 1 == 0 && Math.abs(value) < 1e12);
    }

    int size() {
      return sorted.length;
    }

    Range range() {
      return new Range(sorted[0], sorted[size() - 1]);
    }

    int countBelow(double edge) {
      int low = 0;
      int high = size();
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (sorted[middle] < edge) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    /** The narrower of 2 IQR / ∛n (Freedman and Diaconis) and range / (1 + log₂ n) (Sturges). */
    private double width(DoubleUnaryOperator scale) {
      double sturges = spread(0, scale) / (1 + Math.log(size()) / Math.log(2));
      double freedman = 2 * spread(size() / 4, scale) / Math.cbrt(size());
      return freedman > 0 ? Math.min(freedman, sturges) : sturges;
    }

    private double spread(int trimmed, DoubleUnaryOperator scale) {
      return scale.applyAsDouble(sorted[size() - 1 - trimmed])
          - scale.applyAsDouble(sorted[trimmed]);
    }
  }

  private Bins() {}

  /** Edges that cover all the samples, evenly spaced on the axis. */
  static double[] edges(List<Sample> samples, boolean logarithmic) {
    Range values = samples.stream().map(Sample::range).reduce(Range.EMPTY, Range::with);
    if (logarithmic && values.low() <= 0) {
      throw new BeltramiException(
          "A histogram has values that are not positive, which a logarithmic axis cannot show.");
    }
    DoubleUnaryOperator scale = logarithmic ? Math::log10 : value -> value;
    Range range = Range.of(scale.applyAsDouble(values.low()), scale.applyAsDouble(values.high()));
    double size = Math.max(-range.low(), range.high());
    double wanted = samples.stream().mapToDouble(sample -> sample.width(scale)).max().orElseThrow();
    // Values that are equal, to rounding, get one bin on their own scale.
    double width =
        range.span() > 1e-12 * size
            ? Math.max(wanted, 1.6 * range.span() / MOST)
            : size == 0 ? 1 : size / 10;
    boolean whole = !logarithmic && samples.stream().allMatch(sample -> sample.whole);
    BigDecimal step = Range.roundDown(whole ? Math.max(1, 1.5 * width) : 1.5 * width);
    // Edges are exact decimals, so that a value such as 0.3 lies in the bin that it begins.
    BigDecimal shift = BigDecimal.valueOf(whole ? -0.5 : 0);
    long first = steps(range.low(), shift, step, RoundingMode.FLOOR);
    long last = Math.max(first + 1, steps(range.high(), shift, step, RoundingMode.CEILING));
    return LongStream.rangeClosed(first, last)
        .mapToDouble(
            multiple -> step.multiply(BigDecimal.valueOf(multiple)).add(shift).doubleValue())
        .map(edge -> logarithmic ? Math.pow(10, edge) : edge)
        .toArray();
  }

  private static long steps(
      double value, BigDecimal shift, BigDecimal step, RoundingMode rounding) {
    return BigDecimal.valueOf(value).subtract(shift).divide(step, 0, rounding).longValueExact();
  }
}
