package dev.beltrami.manifolds.internal.hyperbolic;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Waves;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.numerics.HyperDual;
import dev.beltrami.manifolds.internal.numerics.RadialFunction;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The heat kernel of hyperbolic space, as a function of s = cosh r − 1. With g(s) = (r / sinh r)
 * exp(−r² / 4t), it is (4πt)^(−3/2) exp(−t) g(s) on H³. On H² it is McKean's integral, which is the
 * Abel transform √2 (4πt)^(−3/2) exp(−t/4) ∫ g(s + v²) dv, over all real v. A mixture is tabulated
 * first, and transformed once.
 */
public final class HyperbolicHeat implements HeatKernel {
  /**
   * Of the trapezoid rule in w, where v is a multiple of sinh w. Its error is exp(−π² / 2 step).
   */
  private static final double STEP = 0.14;

  /** Where r² / t exceeds this, the Gaussian is negligible. */
  private static final double REACH = 4 * (FlatAxis.CUTOFF + 5);

  private final PoincareBall space;
  private final boolean plane;

  /** The bottom of the spectrum, (d − 1)² / 4. */
  private final double bottom;

  public HyperbolicHeat(PoincareBall space) {
    this.space = space;
    plane = space.dimension() == 2;
    bottom = plane ? 0.25 : 1;
  }

  /** A multiple of g at one time, plus a multiple of its derivative in log t. */
  private record Term(double time, double plain, double sloped) {
    /**
     * A derivative in s. It is (plain + sloped × a) q exp(−a), where a = r² / 4t and a′ = q / 2t.
     */
    double at(int order, Ratio ratio) {
      HyperDual a =
          new HyperDual(
                  ratio.square / 4, ratio.q.value() / 2, ratio.q.value() / 2, ratio.q.first() / 2)
              .times(1 / time);
      HyperDual term = a.times(-1).exp().times(ratio.q).times(a.times(sloped).plus(plain));
      return order == 0 ? term.value() : order == 1 ? term.first() : term.mixed();
    }
  }

  /** The square of r, and q = r / sinh r with its derivatives in s. */
  private record Ratio(double square, HyperDual q) {
    static Ratio at(double s) {
      double r = PoincareBall.distance(s);
      if (s > 0.25) {
        double sinhSquare = s * (s + 2);
        double q = r / Math.sqrt(sinhSquare);
        double slope = (1 - (1 + s) * q) / sinhSquare;
        return new Ratio(
            r * r, new HyperDual(q, slope, slope, -(q + 3 * (1 + s) * slope) / sinhSquare));
      }
      // The hypergeometric series F(1, 1; 3/2; −s/2), since the closed forms cancel near zero.
      HyperDual variable = new HyperDual(s, 1, 1, 0);
      HyperDual q = new HyperDual(1, 0, 0, 0);
      for (int power = s < 1e-6 ? 5 : 22; power > 0; power--) {
        q = q.times(variable).times(-power / (2.0 * power + 1)).plus(1);
      }
      return new Ratio(r * r, q);
    }
  }

  /** A derivative in s, at zero, of what the term becomes on this space. */
  private double atZero(Term term, int order) {
    if (!plane) {
      return term.at(order, Ratio.at(0));
    }
    double scale = Math.sqrt(Math.min(1, term.time));
    return integral(
        w -> scale * scale * Math.sinh(w) * Math.sinh(w),
        scale,
        term.time,
        s -> term.at(order, Ratio.at(s)));
  }

  /** The integral over v = scale × sinh w of a function that falls as g does, or faster. */
  private static double integral(
      DoubleUnaryOperator separation, double scale, double time, DoubleUnaryOperator function) {
    double start = separation.applyAsDouble(0);
    double end =
        Math.min(2 * Math.pow(Math.sinh(Math.sqrt(REACH * time) / 2), 2), 1e36 * (1 + start));
    double sum = 0;
    for (int node = 0; ; node++) {
      double s = separation.applyAsDouble(node * STEP);
      if (s > end) {
        return sum * STEP;
      }
      sum += (node == 0 ? 1 : 2) * function.applyAsDouble(s) * Math.sqrt(scale * scale + s - start);
    }
  }

  @Override
  public double logDiagonal(double time) {
    return Math.log((plane ? Math.sqrt(2) : 1) * atZero(new Term(time, 1, 0), 0))
        - 1.5 * Math.log(4 * Math.PI * time)
        - bottom * time;
  }

  @Override
  public double logDiagonalSlope(double time) {
    return atZero(new Term(time, 0, 1), 0) / atZero(new Term(time, 1, 0), 0) - 1.5 - bottom * time;
  }

  @Override
  public Covariance mixture(double[] times, double[] weights) {
    return sum(
        IntStream.range(0, times.length)
            .filter(node -> weights[node] != 0)
            .mapToObj(
                node ->
                    new Term(
                        times[node], weights[node] / atZero(new Term(times[node], 1, 0), 0), 0))
            .toList());
  }

  @Override
  public Covariance slope(double time) {
    double size = atZero(new Term(time, 1, 0), 0);
    return sum(List.of(new Term(time, -atZero(new Term(time, 0, 1), 0) / (size * size), 1 / size)));
  }

  private Covariance sum(List<Term> terms) {
    RadialTable inSpace =
        new RadialTable(
            (order, arguments) ->
                Arrays.stream(arguments).map(s -> sumAt(terms, order, s)).toArray(),
            0);
    if (!plane) {
      return new HyperbolicCovariance(space, inSpace);
    }
    double longest = terms.stream().mapToDouble(Term::time).max().orElse(0);
    RadialFunction transform =
        (order, s) ->
            s == 0
                ? terms.stream().mapToDouble(term -> atZero(term, order)).sum()
                : integral(
                    w -> s * Math.pow(Math.cosh(w), 2),
                    Math.sqrt(s),
                    longest,
                    further -> inSpace.at(order, further));
    RadialTable inPlane =
        new RadialTable(
            (order, arguments) ->
                Arrays.stream(arguments).map(s -> transform.at(order, s)).toArray(),
            0);
    return new HyperbolicCovariance(space, inPlane);
  }

  /** From the longest time down to where the Gaussian vanishes. */
  private static double sumAt(List<Term> terms, int order, double s) {
    Ratio ratio = Ratio.at(s);
    double sum = 0;
    for (int node = terms.size() - 1;
        node >= 0 && ratio.square < REACH * terms.get(node).time;
        node--) {
      sum += terms.get(node).at(order, ratio);
    }
    return sum;
  }

  @Override
  public Waves waves(double[] times, RandomGenerator random) {
    double[] frequencies =
        Arrays.stream(times).map(time -> randomFrequency(time, random)).toArray();
    return new Waves(
        new Horocycles(space, frequencies, random),
        Arrays.stream(frequencies).map(frequency -> bottom + frequency * frequency).toArray());
  }

  /** From exp(−tω²) times Plancherel's density: ω² on H³, and by rejection ω tanh πω on H². */
  private double randomFrequency(double time, RandomGenerator random) {
    boolean linear = plane && time < 1;
    while (true) {
      double gamma =
          random.nextExponential() + (linear ? 0 : Math.pow(random.nextGaussian(), 2) / 2);
      double frequency = Math.sqrt(gamma / time);
      if (!plane
          || random.nextDouble() * (linear ? 1 : Math.PI * frequency)
              <= Math.tanh(Math.PI * frequency)) {
        return frequency;
      }
    }
  }
}
