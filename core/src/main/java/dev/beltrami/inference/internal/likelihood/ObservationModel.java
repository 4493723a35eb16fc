package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Likelihood;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** A likelihood at some values of its parameters, as inference sees it. Immutable. */
public interface ObservationModel {
  static ObservationModel of(Likelihood likelihood) {
    return ParametricModel.of(likelihood);
  }

  Likelihood likelihood();

  /** Its own parameters at their present values. The noise is not among them. */
  List<Parameter> parameters();

  ObservationModel with(String parameter, double value);

  /**
   * With the parameters that the observed values suggest, in their unit, for a fit to start from.
   */
  ObservationModel startedFrom(double[] values);

  /** The columns that the points must carry, such as a binomial's trials. */
  List<String> columns();

  boolean isGaussian();

  /** Whether y is f plus noise, and so shares its unit and has the parameter "noise". */
  boolean hasNoise();

  /**
   * Whether f is in the unit of y, and is no pure number as on a log or logit scale. That is so
   * with noise, and is taken to be so for any likelihood on the real line. It is known once {@link
   * Conditional#admits} has been asked.
   */
  boolean sharesUnit();

  /**
   * The law of each row's observation. There is one row for each point, unless the likelihood
   * {@link #hasNoise}. Fails, naming the column and the row, if a column cannot be used.
   *
   * @param noise the noise variance of each row
   */
  IntFunction<Conditional> at(Points points, IntToDoubleFunction noise);
}
