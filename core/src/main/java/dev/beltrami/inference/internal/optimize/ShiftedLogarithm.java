package dev.beltrami.inference.internal.optimize;

import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Minimises with one variable, the logarithm of a variance v, replaced by t = log(1 + v / c). A
 * variance that should vanish falls by only a constant factor at each Newton step in its logarithm,
 * while t reaches its bound at once.
 *
 * @param logShift the logarithm of c, the size below which the variance acts linearly
 */
public record ShiftedLogarithm(int variable, double logShift) {
  /**
   * With c estimated from the curvature at a point. A variance that is the fraction v / c of what
   * each of n observations leaves unexplained has the information n (v / c)² / 2.
   */
  public static Optional<ShiftedLogarithm> at(Lbfgs.Point point, int variable, long observations) {
    return point
        .derivatives
        .get()
        .curvature
        .map(matrix -> matrix.get(variable, variable))
        .filter(information -> information > 0)
        .map(
            information ->
                new ShiftedLogarithm(
                    variable, point.at[variable] + Math.log(observations / (2 * information)) / 2));
  }

  /** As {@link Lbfgs#minimize}, with all arguments and the result in the original variables. */
  public Lbfgs.Result minimize(
      Function<double[], Lbfgs.Point> function,
      double[] start,
      double[] lower,
      double[] upper,
      Lbfgs.Tolerance tolerance,
      Predicate<Lbfgs.Point> isKnown) {
    // The start and the bounds come back exactly, whatever rounding does.
    UnaryOperator<double[]> back =
        shifted -> {
          double[] original = shifted.clone();
          original[variable] =
              Stream.of(start, lower, upper)
                  .filter(known -> shift(known)[variable] == shifted[variable])
                  .map(known -> known[variable])
                  .findFirst()
                  .orElse(logShift + Math.log(Math.expm1(shifted[variable])));
          return original;
        };

    Lbfgs.Result result =
        Lbfgs.minimize(
            shifted -> {
              Lbfgs.Point point = function.apply(back.apply(shifted));
              return new Lbfgs.Point(
                  shifted, point.value, () -> shift(point.derivatives.get(), shifted));
            },
            shift(start),
            shift(lower),
            shift(upper),
            tolerance,
            point ->
                isKnown.test(
                    new Lbfgs.Point(back.apply(point.at), point.value, point.derivatives)));
    return new Lbfgs.Result(
        back.apply(result.at), result.value, result.iterations, result.converged);
  }

  private double[] shift(double[] original) {
    double[] shifted = original.clone();
    shifted[variable] = Math.log1p(Math.exp(original[variable] - logShift));
    return shifted;
  }

  private Derivatives shift(Derivatives derivatives, double[] shifted) {
    double[] rates = new double[shifted.length];
    Arrays.setAll(rates, index -> index == variable ? -1 / Math.expm1(-shifted[index]) : 1);
    double[] gradient = derivatives.gradient.clone();
    gradient[variable] *= rates[variable];
    return new Derivatives(
        gradient,
        derivatives.curvature.map(
            matrix ->
                Matrices.scaleColumns(
                    Matrices.transpose(Matrices.scaleColumns(matrix, rates)), rates)));
  }
}
