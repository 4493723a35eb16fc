package dev.beltrami.inference;

import dev.beltrami.Numbers;
import java.util.Locale;

/**
 * The estimate of a trend's coefficient or of a learned parameter, in its own unit.
 *
 * @param name as {@link Posterior#coefficient} or {@link Posterior#parameter} takes it
 * @param value the posterior mean of a coefficient, or the fitted value of a parameter
 * @param standardError NaN if the parameter ended at a bound, or if the data do not determine it
 * @param lower the lower end of a 95% interval. For a positive parameter the interval is symmetric
 *     in the logarithm
 * @param upper the upper end of that interval
 */
public record ParameterEstimate(
    String name, double value, double standardError, double lower, double upper) {
  private static final double QUANTILE = 1.959963984540054;

  static ParameterEstimate normal(String name, double value, double error) {
    return new ParameterEstimate(
        name, value, error, value - QUANTILE * error, value + QUANTILE * error);
  }

  static ParameterEstimate logNormal(String name, double value, double errorOfLogarithm) {
    double factor = Math.exp(QUANTILE * errorOfLogarithm);
    return new ParameterEstimate(
        name, value, value * errorOfLogarithm, value / factor, value * factor);
  }

  /** The value and its standard error. */
  String describe() {
    return Numbers.brief(value)
        + (Double.isNaN(standardError)
            ? " (not determined)"
            : " ± "
                + Numbers.brief(
                    Double.parseDouble(String.format(Locale.ROOT, "%.2g", standardError))));
  }

  @Override
  public String toString() {
    return name + " = " + describe();
  }
}
