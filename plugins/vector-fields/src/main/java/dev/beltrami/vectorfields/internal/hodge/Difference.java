package dev.beltrami.vectorfields.internal.hodge;

import java.util.List;

/** One point of a difference formula: the weight of the value at an argument times this factor. */
record Difference(double factor, double weight) {
  private static final double STEP = 1e-3;

  /** The derivative in the argument's logarithm, to the fourth order: about 1e-12 relative. */
  static final List<Difference> CENTRAL = List.of(at(-2, 1), at(-1, -8), at(1, 8), at(2, -1));

  private static Difference at(int steps, double weight) {
    return new Difference(Math.exp(steps * STEP), weight / (12 * STEP));
  }
}
