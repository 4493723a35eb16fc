package dev.beltrami.manifolds.internal.hyperbolic;

import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.numerics.RadialFunction;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/**
 * The heat kernel of hyperbolic space as a function of s = cosh r − 1. With m = ⌊d / 2⌋ and g(s) =
 * (4πt)^(−1/2) (−∂ / 2π ∂s)ᵐ exp(−r² / 4t), it is exp(−ρ²t) g(s) in odd dimensions, where ρ = (d −
 * 1) / 2. In even ones it is the Abel transform √2 exp(−ρ²t) ∫ g(s + v²) dv over all real v, which
 * on H² is McKean's integral. A mixture is tabulated first, and transformed once.
 */
public final class HyperbolicProfile {
  /**
   * Of the trapezoid rule in w, where v is a multiple of sinh w. Its error is exp(−π² / 2 step).
   */
  private static final double STEP = 0.14;

  private static final double GROWTH = Math.exp(STEP);

  /** Where r² / t exceeds this, the Gaussian is negligible. */
  private static final double REACH = 4 * (FlatAxis.CUTOFF + 5);

  private final int m;
  private final boolean even;

  /** Since g falls as s⁻ᵐ, the Abel transform may stop where s has grown by this factor. */
  private final double farthest;

  /** The bottom of the spectrum, ρ². */
  final double bottom;

  public HyperbolicProfile(int dimension) {
    m = dimension / 2;
    even = dimension % 2 == 0;
    farthest = Math.pow(1e18, 1 / (m - 0.5));
    bottom = Math.pow(dimension - 1, 2) / 4;
  }

  /** The logarithm of the heat kernel at distance zero. */
  double logDiagonal(double time) {
    return Math.log((even ? Math.sqrt(2) : 1) * atZero(time, 1, 0))
        + Gamma.logGamma(m + 1)
        - m * Math.log(2 * Math.PI * new MillsonTerm(m, time, 1, 0).unit())
        - Math.log(4 * Math.PI * time) / 2
        - bottom * time;
  }

  /** The derivative of that in log t. */
  double logDiagonalDerivative(double time) {
    return atZero(time, 0, 1) / atZero(time, 1, 0) - 0.5 - bottom * time;
  }

  /** The sum of weight × h(time), where h is the heat kernel over its diagonal. Times ascend. */
  public RadialFunction mixture(double[] times, double[] weights) {
    return sum(
        IntStream.range(0, times.length)
            .filter(node -> weights[node] != 0)
            .mapToObj(
                node ->
                    new MillsonTerm(m, times[node], weights[node] / atZero(times[node], 1, 0), 0))
            .toList());
  }

  /** The derivative of h in log t. */
  public RadialFunction derivative(double time) {
    double size = atZero(time, 1, 0);
    return sum(List.of(new MillsonTerm(m, time, -atZero(time, 0, 1) / size / size, 1 / size)));
  }

  private double atZero(double time, double plain, double inLogTime) {
    return atZero(new MillsonTerm(m, time, plain, inLogTime), 0);
  }

  /** A derivative in s, at zero, of what the term becomes on this space. */
  private double atZero(MillsonTerm term, int order) {
    if (!even) {
      return term.at(order, 0);
    }
    return transform(0, Math.min(1.0 / m, term.time()), term.time(), s -> term.at(order, s));
  }

  /**
   * The integral over v of a function of s = start + v², which falls as g does, or faster. With v²
   * = width × sinh² w, the nodes are even within the width and geometric beyond it.
   */
  private double transform(double start, double width, double time, DoubleUnaryOperator function) {
    double end =
        Math.min(2 * Math.pow(Math.sinh(Math.sqrt(REACH * time) / 2), 2), farthest * (2 + start));
    double sum = 0;
    double s = start;
    for (double expW = 1; s <= end; ) {
      sum += (expW == 1 ? 1 : expW + 1 / expW) * function.applyAsDouble(s);
      expW *= GROWTH;
      s = start + width * Math.pow(expW - 1 / expW, 2) / 4;
    }
    return sum * STEP * Math.sqrt(width);
  }

  private RadialFunction sum(List<MillsonTerm> terms) {
    RadialFunction odd = tabulated((order, s) -> sumAt(terms, order, s));
    if (!even) {
      return odd;
    }
    double longest = terms.stream().mapToDouble(MillsonTerm::time).max().orElse(0);
    return tabulated(
        (order, s) ->
            s == 0
                ? terms.stream().mapToDouble(term -> atZero(term, order)).sum()
                : transform(s, s, longest, further -> odd.at(order, further)));
  }

  private static RadialFunction tabulated(RadialFunction function) {
    return new RadialTable(
        (order, arguments) -> Arrays.stream(arguments).map(s -> function.at(order, s)).toArray(),
        0);
  }

  /** From the longest time down to where the Gaussian vanishes. */
  private double sumAt(List<MillsonTerm> terms, int order, double s) {
    double square = Math.pow(PoincareBall.distance(s), 2);
    double[] ratio = MillsonTerm.ratioSeries(m + order, s);
    double sum = 0;
    for (int node = terms.size() - 1;
        node >= 0 && square < REACH * terms.get(node).time();
        node--) {
      sum += terms.get(node).at(order, square, ratio);
    }
    return sum;
  }
}
