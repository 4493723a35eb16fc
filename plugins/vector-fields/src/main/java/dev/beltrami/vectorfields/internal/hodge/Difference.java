package dev.beltrami.vectorfields.internal.hodge;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** One point of a difference formula: the weight of the value so many steps from the centre. */
record Difference(int steps, double weight) {
  /** The first derivative times the step, to the fourth order. */
  static final List<Difference> CENTRAL =
      List.of(
          new Difference(-2, 1.0 / 12),
          new Difference(-1, -8.0 / 12),
          new Difference(1, 8.0 / 12),
          new Difference(2, -1.0 / 12));

  static double derivative(DoubleUnaryOperator function, double at, double step) {
    double sum = 0;
    for (Difference point : CENTRAL) {
      sum += point.weight * function.applyAsDouble(at + point.steps * step);
    }
    return sum / step;
  }
}
