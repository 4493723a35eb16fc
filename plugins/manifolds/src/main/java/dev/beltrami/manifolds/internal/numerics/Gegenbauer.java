package dev.beltrami.manifolds.internal.numerics;

import java.util.Arrays;

/**
 * The series Σ shareₗ Pₗ(cos θ) on Sᵈ, and two derivatives in s = 1 − cos θ. The derivative of Pₗ
 * on Sᵈ is ℓ(ℓ + d − 1) / d times Pₗ₋₁ on Sᵈ⁺². The recurrence runs on the differences Pₗ₊₁ − Pₗ
 * (Reinsch), which keeps its accuracy at small angles. The far half follows by parity.
 */
public final class Gegenbauer {
  private final double[][] weights = new double[3][];
  private final double[][] memories = new double[3][];

  public Gegenbauer(int dimension, double[] shares) {
    for (int order = 0; order < 3; order++) {
      weights[order] = new double[Math.max(0, shares.length - order)];
      memories[order] = new double[weights[order].length];
      for (int degree = 0; degree < weights[order].length; degree++) {
        weights[order][degree] =
            order == 0
                ? shares[degree]
                : -weights[order - 1][degree + 1]
                    * (degree + 1.0)
                    * (degree + dimension + 2 * order - 2)
                    / (dimension + 2 * order - 2);
        memories[order][degree] = degree == 0 ? 0 : degree / (degree + dimension + 2.0 * order - 1);
      }
    }
  }

  /** At cos θ = side × (1 − argument). */
  public double[] at(int order, int side, double[] arguments) {
    double[][] sums = byParity(order, arguments);
    Arrays.setAll(sums[0], index -> sums[0][index] + side * sums[1][index]);
    return sums[0];
  }

  /** At any s from 0 to 2. */
  public double[] at(int order, double[] separations) {
    double[] farness = new double[separations.length];
    double[] nearness = new double[separations.length];
    for (int index = 0; index < separations.length; index++) {
      nearness[index] = 2 * separations[index];
      farness[index] = 4 - nearness[index];
    }
    double[] values = new double[separations.length];
    at(order, nearness, farness, values.length, values);
    return values;
  }

  /** The term of each degree apart, at any s from 0 to 2. */
  public double[] terms(int order, double separation) {
    double[] terms = new double[weights[0].length];
    double argument = Math.min(separation, 2 - separation);
    double value = 1;
    double difference = 0;
    for (int degree = 0; degree < weights[order].length; degree++) {
      double sign = separation > 1 && degree % 2 == 1 ? -1 : 1;
      terms[degree + order] = sign * weights[order][degree] * value;
      double memory = memories[order][degree];
      difference = memory * difference - (1 + memory) * argument * value;
      value += difference;
    }
    return terms;
  }

  /** At the first so many pairs of unit vectors, given |x − z|² and |x + z|² of each. */
  public void at(int order, double[] nearness, double[] farness, int count, double[] values) {
    double[] arguments = new double[count];
    for (int index = 0; index < count; index++) {
      arguments[index] = Math.min(nearness[index], farness[index]) / 2;
    }
    double[][] sums = byParity(order, arguments);
    for (int index = 0; index < count; index++) {
      values[index] =
          sums[0][index] + Math.copySign(1, farness[index] - nearness[index]) * sums[1][index];
    }
  }

  /** The sums over even degrees and over odd ones. */
  private double[][] byParity(int order, double[] arguments) {
    double[][] sums = new double[2][arguments.length];
    double[] values = new double[arguments.length];
    double[] differences = new double[arguments.length];
    Arrays.fill(values, 1);
    for (int degree = 0; degree < weights[order].length; degree++) {
      double weight = weights[order][degree];
      double memory = memories[order][degree];
      double[] sum = sums[degree % 2];
      for (int index = 0; index < arguments.length; index++) {
        sum[index] += weight * values[index];
        differences[index] =
            memory * differences[index] - (1 + memory) * arguments[index] * values[index];
        values[index] += differences[index];
      }
    }
    return sums;
  }
}
