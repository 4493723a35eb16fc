package dev.beltrami.inference.internal.precision;

import dev.beltrami.inference.internal.model.Columns;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The approximation x^γ ≈ limit × Π (x + zeroₖ) / (x + poleₖ), for 0 ≤ γ &lt; 1 and x from 1 to a
 * reach. It interpolates x^γ, which is a complete Bernstein function, so its zeros and poles are
 * positive and alternate, and it is a sum c + Σ weightₖ x / (x + poleₖ) of positive terms. All of
 * these numbers are smooth functions of γ and of the reach.
 */
final class RationalPower {
  final double limit;
  final double[] zeros;
  final double[] poles;
  private final double power;
  private final double reach;

  /** With so many poles, which must be none if γ is zero. */
  RationalPower(double power, double reach, int count) {
    this.power = power;
    this.reach = reach;
    // Nearly even in log x, and closer at the ends, as the nodes of Zolotarev's best approximation.
    double[] nodes = new double[2 * count + 1];
    Arrays.setAll(
        nodes,
        node -> {
          double even = (node + 0.5) / nodes.length;
          return Math.pow(reach, (even + (1 - Math.cos(Math.PI * even)) / 2) / 2);
        });
    // Thiele's continued fraction b₀ + (x − x₀) / (b₁ + (x − x₁) / …), by inverse differences.
    double[] terms = Arrays.stream(nodes).map(node -> Math.pow(node, power)).toArray();
    for (int done = 0; done < nodes.length; done++) {
      for (int later = done + 1; later < nodes.length; later++) {
        terms[later] = (nodes[later] - nodes[done]) / (terms[later] - terms[done]);
      }
    }
    double[] numerator = new double[count + 1];
    double[] denominator = new double[count + 1];
    numerator[0] = terms[2 * count];
    denominator[0] = 1;
    for (int node = 2 * count - 1; node >= 0; node--) {
      double[] next = Columns.plus(new double[count + 1], terms[node], numerator);
      for (int degree = 0; degree <= count; degree++) {
        next[degree] +=
            (degree > 0 ? denominator[degree - 1] : 0) - nodes[node] * denominator[degree];
      }
      denominator = numerator;
      numerator = next;
    }
    limit = numerator[count] / denominator[count];
    zeros = negatedRoots(numerator);
    poles = negatedRoots(denominator);
  }

  /** Of a polynomial whose roots are all negative, by Newton's method with Maehly's deflation. */
  private static double[] negatedRoots(double[] coefficients) {
    double[] roots = new double[coefficients.length - 1];
    for (int found = 0; found < roots.length; found++) {
      double x = 0;
      double step = 1;
      // From the right of all the roots the steps are positive, until rounding ends them.
      while (step > 4 * Math.ulp(x)) {
        double value = 0;
        double derivative = 0;
        for (int degree = roots.length; degree >= 0; degree--) {
          derivative = derivative * x + value;
          value = value * x + coefficients[degree];
        }
        for (int known = 0; known < found; known++) {
          derivative -= value / (x + roots[known]);
        }
        step = value / derivative;
        x -= step;
      }
      roots[found] = -x;
    }
    return roots;
  }

  double weight(int pole) {
    double weight = limit * (poles[pole] - zeros[pole]) / poles[pole];
    for (int other = 0; other < poles.length; other++) {
      weight *= other == pole ? 1 : (zeros[other] - poles[pole]) / (poles[other] - poles[pole]);
    }
    return weight;
  }

  /** The derivatives along a change of γ and of the logarithm of the reach, by differences. */
  Tangent tangent(double ofPower, double ofReach) {
    double step = 1e-3 * Math.min(power, 1 - power) / Math.max(1, Math.abs(ofPower));
    IntFunction<RationalPower> moved =
        side ->
            new RationalPower(
                power + side * step * ofPower,
                reach * Math.exp(side * step * ofReach),
                poles.length);
    return poles.length == 0
        ? new Tangent(this, this, 1)
        : new Tangent(moved.apply(1), moved.apply(-1), 2 * step);
  }

  /** The derivatives of the logarithms of the limit, the zeros, the poles and the weights. */
  final class Tangent {
    final double limit;
    final double[] zeros;
    final double[] poles;

    private Tangent(RationalPower above, RationalPower below, double distance) {
      limit = Math.log(above.limit / below.limit) / distance;
      zeros = new double[above.zeros.length];
      poles = new double[above.poles.length];
      Arrays.setAll(zeros, at -> Math.log(above.zeros[at] / below.zeros[at]) / distance);
      Arrays.setAll(poles, at -> Math.log(above.poles[at] / below.poles[at]) / distance);
    }

    /** From the others exactly, since large terms of the precision's derivative must cancel. */
    double weight(int pole) {
      RationalPower at = RationalPower.this;
      double own = at.poles[pole] * poles[pole];
      double sum = limit - poles[pole];
      for (int other = 0; other < poles.length; other++) {
        sum += (at.zeros[other] * zeros[other] - own) / (at.zeros[other] - at.poles[pole]);
        if (other != pole) {
          sum -= (at.poles[other] * poles[other] - own) / (at.poles[other] - at.poles[pole]);
        }
      }
      return sum;
    }
  }
}
