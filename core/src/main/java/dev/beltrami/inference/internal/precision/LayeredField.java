package dev.beltrami.inference.internal.precision;

import dev.beltrami.covariance.internal.elements.RationalFit;
import dev.beltrami.linalg.SparseCholesky;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The prior of one term, as layers of one number for each vertex. With X = 1 + Λ / shift and a
 * whole α = n, the field u is the only layer, and its precision is a multiple of M Xⁿ (Lindgren,
 * Rue and Lindström, 2011).
 *
 * <p>Otherwise the precision is M Xⁿ f(X), for a {@link RationalPower} f. Each of its terms r X /
 * (X + p) is what remains of r (v − w)² + (r / p) w X w once a further layer w is integrated out.
 * So the layers together have a sparse precision, whose blocks are polynomials in Λ. With n = 2j +
 * e, v = Xʲu, and w scaled by √r, they are f(∞) Xⁿ for u, −√r Xʲ⁺ᵉ between u and w, and Xᵉ (1 + X /
 * p) for w.
 */
final class LayeredField {
  /** The least reach of the approximation, which keeps its nodes apart. */
  private static final double LEAST_REACH = 30;

  final PowerTerm term;
  private final LumpedLaplacian laplacian;
  private final SpectralSums sums;
  private final double shift;
  private final RationalPower rational;

  /** The sum of x^(−α) over all eigenvalues. */
  private final double trace;

  /** The factor of the precision that gives the field its variance. */
  private final double scale;

  /** The shifts of Λ at which the density has its poles: its own, and then one for each zero. */
  private final double[] shifts;

  private final SparseCholesky.Root[] factors;

  private LayeredField(PowerTerm term, LumpedLaplacian laplacian, SpectralSums sums, int poles) {
    this.term = term;
    this.laplacian = laplacian;
    this.sums = sums;
    shift = term.shift() / laplacian.unit;
    rational = new RationalPower(term.fraction(), reach(shift), term.isWhole() ? 0 : poles);
    trace = sums.sum(term, x -> 1);
    scale = trace / (term.variance() * laplacian.volume);
    shifts =
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(rational.zeros))
            .map(zero -> shift * (1 + zero))
            .toArray();
    factors =
        Arrays.stream(shifts)
            .mapToObj(laplacian::factor)
            .flatMap(Optional::stream)
            .toArray(SparseCholesky.Root[]::new);
  }

  /** Nothing is returned if the shift is lost in rounding. */
  static Optional<LayeredField> of(
      PowerTerm term, LumpedLaplacian laplacian, SpectralSums sums, int poles) {
    return Optional.of(new LayeredField(term, laplacian, sums, poles))
        .filter(field -> field.trace > 0 && field.factors.length == field.shifts.length);
  }

  private static double reach(double shift) {
    return LEAST_REACH + 1 / shift;
  }

  /** One summand of the precision's blocks: factor × X^power. */
  private record Summand(int one, int other, double factor, int power, double logDerivative) {}

  /** Without the scale, and with the derivatives of the factors along a change of f. */
  private List<Summand> summands(RationalPower.Tangent change) {
    int degree = term.degree();
    int odd = degree % 2;
    List<Summand> summands = new ArrayList<>();
    summands.add(new Summand(0, 0, rational.limit, degree, change.limit));
    for (int pole = 0; pole < rational.poles.length; pole++) {
      int layer = pole + 1;
      double root = Math.sqrt(rational.weight(pole));
      summands.add(new Summand(0, layer, -root, degree / 2 + odd, change.weight(pole) / 2));
      summands.add(new Summand(layer, layer, 1, odd, 0));
      summands.add(
          new Summand(layer, layer, 1 / rational.poles[pole], odd + 1, -change.poles[pole]));
    }
    return summands;
  }

  /** The blocks of the precision. */
  BlockPolynomials precision() {
    BlockPolynomials blocks = new BlockPolynomials(shifts.length);
    for (Summand each : summands(rational.tangent(0, 0))) {
      blocks.addPower(each.one, each.other, scale * each.factor, each.power, shift);
    }
    return blocks;
  }

  /** How often K + shifts[k] M divides the determinant of the precision. */
  private int multiplicity(int factor) {
    return factor > 0 ? 1 : term.degree() + term.degree() % 2 * rational.poles.length;
  }

  double logDeterminant() {
    double perVertex =
        shifts.length * Math.log(scale)
            + Math.log(rational.limit)
            - Arrays.stream(rational.poles).map(Math::log).sum()
            - (multiplicity(0) + rational.poles.length) * Math.log(shift);
    double sum = shifts.length * laplacian.logMass + laplacian.size() * perVertex;
    for (int factor = 0; factor < factors.length; factor++) {
      sum += multiplicity(factor) * (factors[factor].logDeterminant() - laplacian.logMass);
    }
    return sum;
  }

  /** The derivatives in any parameters, at the field's mode. */
  Changes changes(DMatrixRMaj mode) {
    return new Changes(mode);
  }

  /** What the derivatives in all parameters share. */
  final class Changes {
    private final DMatrixRMaj mode;
    private final double[] traces;
    private final DMatrixRMaj[] smoothed;

    private Changes(DMatrixRMaj mode) {
      this.mode = mode;
      traces = Arrays.stream(factors).mapToDouble(laplacian::trace).toArray();
      DMatrixRMaj loads = laplacian.weigh(mode);
      smoothed = Arrays.stream(factors).map(root -> root.solve(loads)).toArray(DMatrixRMaj[]::new);
    }

    Change along(PowerTerm.Rates rates) {
      double exponent = term.degree() + term.fraction();
      DoubleUnaryOperator ofDensity =
          x -> exponent * (1 - 1 / x) * rates.shift() - Math.log(x) * rates.exponent();
      double ofScale = sums.sum(term, ofDensity) / trace - rates.variance();
      RationalPower.Tangent change =
          rational.tangent(rates.exponent(), -rates.shift() / (shift * reach(shift)));
      BlockPolynomials precision = new BlockPolynomials(shifts.length);
      for (Summand each : summands(change)) {
        // The derivative of X in log shift is 1 − X.
        double ofShift = each.power * rates.shift();
        double factor = scale * each.factor;
        precision.addPower(
            each.one,
            each.other,
            factor * (ofScale + each.logDerivative - ofShift),
            each.power,
            shift);
        precision.addPower(
            each.one, each.other, factor * ofShift, Math.max(0, each.power - 1), shift);
      }
      return new Change(
          precision,
          logDeterminant(ofScale, rates.shift(), change),
          apply(x -> ofDensity.applyAsDouble(x) - ofScale));
    }

    private double logDeterminant(double ofScale, double ofShift, RationalPower.Tangent change) {
      double sum =
          laplacian.size()
              * (shifts.length * ofScale
                  + change.limit
                  - Arrays.stream(change.poles).sum()
                  - (multiplicity(0) + rational.poles.length) * ofShift);
      for (int factor = 0; factor < factors.length; factor++) {
        double ofZero = factor == 0 ? 0 : rational.zeros[factor - 1] * change.zeros[factor - 1];
        sum += multiplicity(factor) * traces[factor] * (shifts[factor] * ofShift + shift * ofZero);
      }
      return sum;
    }

    /** A function of X times the mode, roughly, from the factors at hand and a constant. */
    private DMatrixRMaj apply(DoubleUnaryOperator function) {
      double top = shift * reach(shift);
      double[] all = Arrays.copyOf(shifts, shifts.length + 1);
      all[shifts.length] = 1e8 * top;
      double[] weights =
          new RationalFit(all, 0, top, shift)
              .weights(at -> function.applyAsDouble(1 + at / shift), at -> 1);
      DMatrixRMaj image = mode.copy();
      CommonOps_DDRM.scale(weights[shifts.length] / all[shifts.length], image);
      for (int factor = 0; factor < shifts.length; factor++) {
        CommonOps_DDRM.addEquals(image, weights[factor], smoothed[factor]);
      }
      return image;
    }
  }

  /**
   * The derivatives of the precision and of its log determinant in one parameter.
   *
   * @param drift the derivative of the field's covariance, times its inverse and the mode
   */
  record Change(BlockPolynomials precision, double logDeterminant, DMatrixRMaj drift) {}
}
