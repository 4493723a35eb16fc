package dev.beltrami.manifolds.internal.numerics;

import dev.beltrami.Work;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The Bessel functions Jₖ(x) of every whole order, up to a limit on x, to rounding. Each cell of
 * the axis holds a Taylor polynomial for each order.
 */
public final class BesselTable {
  private static final double CELL = 0.5;
  private static final int TERMS = 13;

  /** By order, then cell after cell. */
  private final double[][] coefficients;

  private final double limit;

  public BesselTable(double limit) {
    this.limit = limit;
    int cells = (int) (limit / CELL) + 3;
    coefficients = new double[(int) limit + 2][cells * TERMS];
    for (int cell = 0; cell < cells; cell++) {
      Work.checkInterrupt();
      fill(cell);
    }
  }

  /** Differentiates all orders together, by Jₖ′ = (Jₖ₋₁ − Jₖ₊₁) / 2 and J₋₁ = −J₁. */
  private void fill(int cell) {
    double[] terms = Arrays.copyOf(allOrders(cell * CELL), coefficients.length + TERMS);
    for (int power = 0; power < TERMS; power++) {
      for (int order = 0; order < coefficients.length; order++) {
        coefficients[order][cell * TERMS + power] = terms[order];
      }
      double[] next = new double[terms.length - 1];
      for (int order = 0; order < next.length; order++) {
        next[order] =
            ((order == 0 ? -terms[1] : terms[order - 1]) - terms[order + 1]) / (2 * (power + 1));
      }
      terms = next;
    }
  }

  /** Miller's backward recurrence, from an order that is negligible, scaled by J₀ + 2 Σ J₂ₖ = 1. */
  private static double[] allOrders(double x) {
    if (x == 0) {
      return new double[] {1};
    }
    double[] values = new double[(int) (x + 12 * Math.cbrt(x)) + 32];
    values[values.length - 2] = 1;
    double sum = 0;
    for (int order = values.length - 2; order > 0; order--) {
      values[order - 1] = 2 * order / x * values[order] - values[order + 1];
      sum += order % 2 == 0 ? 2 * values[order] : 0;
    }
    double total = sum + values[0];
    return Arrays.stream(values).map(value -> value / total).toArray();
  }

  /** Orders run from −1 to one more than the last that has a zero below the limit. */
  public double at(int order, double x) {
    double[] table = coefficients[Math.abs(order)];
    int cell = (int) (x / CELL + 0.5);
    double offset = x - cell * CELL;
    double sum = 0;
    for (int index = (cell + 1) * TERMS - 1; index >= cell * TERMS; index--) {
      sum = sum * offset + table[index];
    }
    return order < 0 ? -sum : sum;
  }

  /** The positive zeros below the limit. All lie beyond the order, and over 3 apart. */
  public double[] zeros(int order) {
    DoubleStream.Builder zeros = DoubleStream.builder();
    for (double low = order; low < limit; low += CELL) {
      if ((at(order, low) > 0) != (at(order, low + CELL) > 0)) {
        double zero = low + CELL / 2;
        for (int step = 0; step < 6; step++) {
          zero -= 2 * at(order, zero) / (at(order - 1, zero) - at(order + 1, zero));
        }
        zeros.add(zero);
      }
    }
    return zeros.build().filter(zero -> zero < limit).toArray();
  }
}
