package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.Savable;
import java.util.Arrays;

/** A likelihood that comes with its own closed forms and quadrature. */
public abstract class BuiltIn extends Likelihood implements Savable {
  private final Support support;

  BuiltIn(String name, Support support, Parameter... parameters) {
    super(name, parameters);
    this.support = support;
  }

  abstract Conditional conditional(Given given);

  /** See {@link ObservationModel#hasNoise}. */
  boolean hasNoise() {
    return false;
  }

  /**
   * The value that observations suggest for a parameter, given those declared before it. They leave
   * about half of their variation to the field. NaN means that they suggest none.
   */
  double start(String parameter, double[] values, Given given) {
    return Double.NaN;
  }

  /** Fails unless a finite value of one of its columns can be used. */
  void check(String column, int row, double value) {}

  /** The variance of the values over the square of their mean. */
  static double relativeVariance(double[] values) {
    double mean = average(values);
    return average(Arrays.stream(values).map(y -> (y / mean - 1) * (y / mean - 1)).toArray());
  }

  static double varianceOfLogarithms(double[] values) {
    double[] logarithms = Arrays.stream(values).map(Math::log).toArray();
    double mean = average(logarithms);
    double variance =
        average(Arrays.stream(logarithms).map(x -> (x - mean) * (x - mean)).toArray());
    // Equal values leave only rounding.
    return variance > 1e-26 ? variance : Double.NaN;
  }

  static double average(double[] values) {
    return Arrays.stream(values).average().orElse(Double.NaN);
  }

  @Override
  public final double logDensity(double y, double f, Given given) {
    return conditional(given).logDensity(y, f);
  }

  @Override
  public final double mean(double f, Given given) {
    return conditional(given).mean(f);
  }

  @Override
  public final Support support(Given given) {
    return support;
  }
}
