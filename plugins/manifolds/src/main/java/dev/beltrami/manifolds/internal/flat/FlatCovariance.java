package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import dev.beltrami.manifolds.internal.numerics.RadialFunction;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The evaluation of a {@link FlatMixture}: radial functions, each summed over the nearest periodic
 * images, plus products of one {@link Theta} for each axis.
 */
final class FlatCovariance extends PairCovariance {

  /**
   * The function G(s) + q H(s), where s = Σ metric × gap² / 2 and q = Σ moved × gap² / 2. The
   * second term is the derivative in a scale. A circle whose metric is zero plays no part.
   */
  static final class Radial {
    final double[] metric;

    /** The s beyond which nothing is left. */
    final double reach;

    final @Nullable RadialFunction plain;
    final double[] moved;
    final @Nullable RadialFunction decline;

    Radial(
        double[] metric,
        double reach,
        @Nullable RadialFunction plain,
        double[] moved,
        @Nullable RadialFunction decline) {
      this.metric = metric;
      this.reach = reach;
      this.plain = plain;
      this.moved = moved;
      this.decline = decline;
    }

    /** The derivative of this order in s, with q held fixed. */
    double at(int order, double s, double q) {
      return (plain == null ? 0 : plain.at(order, s))
          + (decline == null || q == 0 ? 0 : q * decline.at(order, s));
    }

    /** The same of H alone. */
    double inQ(int order, double s) {
      return decline == null ? 0 : decline.at(order, s);
    }
  }

  private final Manifold manifold;
  private final FlatAxis[] axes;
  private final Radial[] radials;
  private final Theta[][] thetas;

  /** The half squared gap along the first axis beyond which the whole sum has nothing left. */
  private final double wholeReach;

  FlatCovariance(
      Manifold manifold,
      List<FlatAxis> axes,
      List<Radial> radials,
      List<Theta[]> terms,
      double wholeReach) {
    this.manifold = manifold;
    this.axes = axes.toArray(FlatAxis[]::new);
    this.radials = radials.toArray(Radial[]::new);
    thetas = terms.toArray(Theta[][]::new);
    this.wholeReach = wholeReach;
  }

  @Override
  protected Supplier<Rows> prepare(Probe first, Probe second) {
    double[] x = first.points().requireOn(manifold).flat();
    second.points().requireOn(manifold);
    if (!first.isGradient() && !second.isGradient()) {
      double[][] byAxis = new double[axes.length][];
      Arrays.setAll(byAxis, second.points()::column);
      if (radials.length == 1 && Arrays.stream(axes).allMatch(FlatAxis::isLine)) {
        return () -> new EuclideanValues(radials[0], x, byAxis);
      } else if (radials.length == 0
          && thetas.length == 1
          && Arrays.stream(thetas[0]).allMatch(Theta::isGaussian)) {
        return () -> gaussianValues(x, byAxis);
      }
    }
    Coordinates rows = new Coordinates(x);
    Coordinates columns = new Coordinates(second.points().flat());
    return () -> new Evaluator(rows, columns, first.isGradient(), second.isGradient());
  }

  /** The squared exponential kernel, while its length scale is short beside every circle. */
  private Rows gaussianValues(double[] x, double[][] z) {
    double[] factors = new double[z[0].length];
    double[] exponents = new double[factors.length];
    return (first, count, width, matrix, offset, stride) -> {
      Arrays.fill(factors, 0, count, 1);
      Arrays.fill(exponents, 0, count, 0);
      for (int axis = 0; axis < z.length; axis++) {
        thetas[0][axis].multiply(x[first * z.length + axis], z[axis], count, factors, exponents);
      }
      for (int second = 0; second < count; second++) {
        if (exponents[second] < Theta.NEGLIGIBLE) {
          matrix[offset + second] += factors[second] * Math.exp(-exponents[second]);
        }
      }
    };
  }

  /** The commonest case needs no images and no thetas, and its separations are vectorised. */
  private static final class EuclideanValues implements Rows {
    private final Radial radial;
    private final double[] x;
    private final double[][] z;
    private final double[] s;
    private final double[] q;

    /** The second points have an array for each axis. */
    EuclideanValues(Radial radial, double[] x, double[][] z) {
      this.radial = radial;
      this.x = x;
      this.z = z;
      s = new double[z[0].length];
      q = new double[radial.decline == null ? 0 : s.length];
    }

    @Override
    public void addRow(int first, int count, int width, double[] matrix, int offset, int stride) {
      separate(first, count, radial.metric, s);
      RadialFunction plain = radial.plain;
      if (radial.decline == null && plain != null) {
        for (int second = 0; second < count; second++) {
          matrix[offset + second] += s[second] <= radial.reach ? plain.at(0, s[second]) : 0;
        }
      } else if (radial.decline != null) {
        separate(first, count, radial.moved, q);
        for (int second = 0; second < count; second++) {
          matrix[offset + second] +=
              s[second] <= radial.reach ? radial.at(0, s[second], q[second]) : 0;
        }
      }
    }

    private void separate(int first, int count, double[] metric, double[] sums) {
      Arrays.fill(sums, 0, count, 0);
      for (int axis = 0; axis < z.length; axis++) {
        double own = x[first * z.length + axis];
        double half = metric[axis] / 2;
        double[] others = z[axis];
        for (int second = 0; second < count; second++) {
          sums[second] += half * ((own - others[second]) * (own - others[second]));
        }
      }
    }
  }

  /** With their cosines and sines, from which a pair's follow without trigonometry. */
  private static final class Coordinates {
    final double[] values;
    final double[] cosines;
    final double[] sines;

    Coordinates(double[] values) {
      this.values = values;
      cosines = Arrays.stream(values).map(Math::cos).toArray();
      sines = Arrays.stream(values).map(Math::sin).toArray();
    }
  }

  /** The covariance depends on δ = x − z, so a derivative in z is minus the one in δ. */
  private final class Evaluator implements Pairs {
    private final Coordinates x;
    private final Coordinates z;
    private final int order;
    private final boolean firstGradient;
    private final int dimension = axes.length;
    private final double[] gaps = new double[dimension];
    private final Theta.Multiples[] multiples = new Theta.Multiples[dimension];
    private final double[][] jets = new double[dimension][3];

    /** The value, the gradient or the Hessian in δ, as the order requires. */
    private final double[] sum;

    /** How often each entry of the sum differentiates each axis. */
    private final int[] derivatives;

    Evaluator(Coordinates x, Coordinates z, boolean firstGradient, boolean secondGradient) {
      this.x = x;
      this.z = z;
      this.firstGradient = firstGradient;
      order = (firstGradient ? 1 : 0) + (secondGradient ? 1 : 0);
      sum = new double[order == 0 ? 1 : order == 1 ? dimension : dimension * dimension];
      derivatives = new int[sum.length * dimension];
      for (int entry = 0; order > 0 && entry < sum.length; entry++) {
        derivatives[entry * dimension + entry % dimension]++;
        derivatives[entry * dimension + entry / dimension] += order - 1;
      }
      Arrays.setAll(
          multiples,
          axis ->
              new Theta.Multiples(
                  Arrays.stream(thetas)
                      .mapToInt(term -> term[axis].coefficients.length)
                      .max()
                      .orElse(0)));
    }

    @Override
    public void add(int first, int second, double[] matrix, int offset, int stride) {
      if (isOutOfReach(first, second)) {
        return;
      }
      Arrays.fill(sum, 0);
      for (int axis = 0; axis < dimension; axis++) {
        int one = first * dimension + axis;
        int other = second * dimension + axis;
        gaps[axis] = axes[axis].gap(z.values[other], x.values[one]);
        multiples[axis].set(
            x.cosines[one] * z.cosines[other] + x.sines[one] * z.sines[other],
            x.sines[one] * z.cosines[other] - x.cosines[one] * z.sines[other],
            order > 0);
      }
      for (Theta[] factors : thetas) {
        addProduct(factors);
      }
      for (Radial radial : radials) {
        addImages(radial, 0, 0, 0);
      }
      if (order == 2) {
        for (int row = 0; row < dimension; row++) {
          for (int column = 0; column < dimension; column++) {
            matrix[offset + row * stride + column] -= sum[row * dimension + column];
          }
        }
      } else if (firstGradient || order == 0) {
        for (int entry = 0; entry < sum.length; entry++) {
          matrix[offset + entry * stride] += sum[entry];
        }
      } else {
        for (int entry = 0; entry < sum.length; entry++) {
          matrix[offset + entry] -= sum[entry];
        }
      }
    }

    /** Most pairs are, at a short time, and one axis is usually enough to tell. */
    private boolean isOutOfReach(int first, int second) {
      double gap = axes[0].gap(z.values[second * dimension], x.values[first * dimension]);
      return gap * gap > 2 * wholeReach;
    }

    private void addProduct(Theta[] factors) {
      for (int axis = 0; axis < dimension; axis++) {
        factors[axis].evaluate(gaps[axis], multiples[axis], order > 0, jets[axis]);
      }
      for (int entry = 0; entry < sum.length; entry++) {

        double product = 1;
        for (int axis = 0; axis < dimension; axis++) {
          product *= jets[axis][derivatives[entry * dimension + axis]];
        }
        sum[entry] += product;
      }
    }

    /** Goes both ways round each circle from this axis on, as long as the image is within reach. */
    private void addImages(Radial radial, int axis, double s, double q) {
      if (s > radial.reach) {
        return;
      }
      if (axis == dimension) {
        addRadial(radial, s, q);
        return;
      }
      double gap = gaps[axis];
      double metric = radial.metric[axis];
      double half = gap * gap / 2;
      addImages(radial, axis + 1, s + metric * half, q + radial.moved[axis] * half);
      if (!axes[axis].isLine() && metric > 0) {
        gaps[axis] = gap - Math.copySign(axes[axis].length(), gap);
        half = gaps[axis] * gaps[axis] / 2;
        addImages(radial, axis + 1, s + metric * half, q + radial.moved[axis] * half);
        gaps[axis] = gap;
      }
    }

    /** By the chain rule, in which s has the gradient metric × δ, and q the gradient moved × δ. */
    private void addRadial(Radial radial, double s, double q) {
      if (order == 0) {
        sum[0] += radial.at(0, s, q);
        return;
      }
      double inS = radial.at(1, s, q);
      double inQ = radial.inQ(0, s);
      // At s = 0 the second derivatives may be infinite, and are multiplied by zero.
      double twiceInS = order == 2 && s > 0 ? radial.at(2, s, q) : 0;
      double inBoth = order == 2 && s > 0 ? radial.inQ(1, s) : 0;
      for (int one = 0; one < dimension; one++) {
        double slope = inS * radial.metric[one] + inQ * radial.moved[one];
        if (order == 1) {
          sum[one] += slope * gaps[one];
          continue;
        }
        double withS = (twiceInS * radial.metric[one] + inBoth * radial.moved[one]) * gaps[one];
        double withQ = inBoth * radial.metric[one] * gaps[one];
        for (int other = 0; other < dimension; other++) {
          sum[one * dimension + other] +=
              (withS * radial.metric[other] + withQ * radial.moved[other]) * gaps[other];
        }
        sum[one * dimension + one] += slope;
      }
    }
  }
}
