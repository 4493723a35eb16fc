package dev.beltrami.inference.internal.likelihood;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The top of a log density, found from its values alone and in any unit.
 *
 * @param location the maximum; or, if the function only rises to a plateau, where it is ½ below it
 * @param width about the distance from there over which it falls by ½, on its steeper side
 */
record Peak(double location, double width) {
  private static final int MOST_STEPS = 4000;

  /**
   * Climbs from the best of some guesses, of which any may be NaN. It is empty if the function is
   * nowhere finite.
   */
  static Optional<Peak> of(DoubleUnaryOperator function, double... guesses) {
    double start = best(function, guesses);
    if (Double.isNaN(start)) {
      start =
          best(
              function,
              IntStream.rangeClosed(-40, 40)
                  .mapToDouble(power -> Math.scalb(1.0, power))
                  .flatMap(size -> DoubleStream.of(size, -size))
                  .toArray());
    }
    return Double.isNaN(start) ? Optional.empty() : Optional.of(climb(function, start));
  }

  private static double best(DoubleUnaryOperator function, double[] guesses) {
    double best = Double.NaN;
    double top = Double.NEGATIVE_INFINITY;
    for (double guess : guesses) {
      double value = Double.isFinite(guess) ? function.applyAsDouble(guess) : Double.NaN;
      if (value > top) {
        best = guess;
        top = value;
      }
    }
    return best;
  }

  /** A pattern search, which a kink does not disturb. */
  private static Peak climb(DoubleUnaryOperator function, double start) {
    double x = start;
    double top = function.applyAsDouble(x);
    double step = Math.max(1, Math.abs(x));
    for (int count = 0; count < MOST_STEPS && Math.abs(step) > Math.ulp(x); count++) {
      double ahead = function.applyAsDouble(x + step);
      if (ahead > top + 1e-12) {
        x += step;
        top = ahead;
        step *= 2;
        continue;
      }
      double behind = function.applyAsDouble(x - step);
      if (behind > top + 1e-12) {
        x -= step;
        top = behind;
        step = -step;
      } else if (Math.min(ahead, behind) > top - 1e-8) {
        break;
      } else {
        step /= 4;
      }
    }
    double fall = fall(function, x, top, Math.abs(step));
    if (Double.isInfinite(fall)) {
      return new Peak(start, Math.max(1, Math.abs(start)));
    }
    if (!(function.applyAsDouble(x - fall) > top - 1e-3)) {
      return new Peak(x, Math.abs(fall));
    }
    double level = top - 0.5;
    double shoulder = Bisection.first(x, x + fall, at -> !(function.applyAsDouble(at) > level));
    double small = Math.max(Math.ulp(shoulder), 1e-9 * Math.abs(fall));
    return new Peak(
        shoulder, Math.min(Math.abs(fall), Math.abs(fall(function, shoulder, level, small))));
  }

  /** The shortest move, to within a factor of 2 and with its sign, that loses ½. */
  private static double fall(DoubleUnaryOperator function, double x, double top, double shortest) {
    double move = shortest;
    while (Double.isFinite(move) && holds(function, x, top, 8 * move)) {
      move = move > 1e60 * shortest ? Double.POSITIVE_INFINITY : 16 * move;
    }
    while (Double.isFinite(move) && holds(function, x, top, move)) {
      move *= 2;
    }
    return function.applyAsDouble(x + move) > top - 0.5 ? -move : move;
  }

  private static boolean holds(DoubleUnaryOperator function, double x, double top, double move) {
    return function.applyAsDouble(x + move) > top - 0.5
        && function.applyAsDouble(x - move) > top - 0.5;
  }
}
