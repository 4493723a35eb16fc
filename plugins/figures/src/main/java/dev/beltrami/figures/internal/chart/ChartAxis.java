package dev.beltrami.figures.internal.chart;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Range;
import org.jspecify.annotations.Nullable;

/**
 * One axis of a chart.
 *
 * @param fixed its range, if the user has set one
 */
public record ChartAxis(String label, boolean logarithmic, @Nullable Range fixed) {
  public ChartAxis {
    if (logarithmic && fixed != null && fixed.low() <= 0) {
      throw new BeltramiException(
          "The range of a logarithmic axis must be positive, but starts at "
              + Numbers.brief(fixed.low())
              + ".");
    }
  }

  /** The range that was set, or else that of the data with a margin, which is a share of it. */
  public Range shown(Range data, double margin) {
    if (fixed != null) {
      return fixed;
    }
    Range even = data.isEmpty() ? new Range(0, 1) : new Range(even(data.low()), even(data.high()));
    double size = Math.max(-even.low(), even.high());
    double extra =
        even.span() > 1e-9 * size ? margin * even.span() : size == 0 || logarithmic ? 1 : size / 10;
    return logarithmic
        ? new Range(Math.pow(10, even.low() - extra), Math.pow(10, even.high() + extra))
        : new Range(even.low() - extra, even.high() + extra);
  }

  /** A value on the scale that is drawn evenly. */
  double even(double value) {
    return logarithmic ? Math.log10(value) : value;
  }
}
