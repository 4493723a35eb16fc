package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import dev.beltrami.manifolds.internal.numerics.RadialTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A sum of heat kernels on a flat manifold, split as in Ewald's method. Short times are one
 * tabulated function of Euclidean distance, summed over the nearest periodic images. Each long time
 * is a product of one {@link Theta} for each axis.
 */
public final class FlatCovariance extends PairCovariance {
  /** A weighted product over the axes. */
  record Term(double weight, List<Theta> factors) {}

  private final Manifold manifold;
  private final FlatAxis[] axes;
  private final @Nullable RadialTable shortTimes;

  /** The half squared distance beyond which the short times have nothing left. */
  private final double reach;

  /** The same for the whole sum, along the first axis. */
  private final double wholeReach;

  private final double[] weights;
  private final Theta[][] thetas;

  FlatCovariance(
      Manifold manifold,
      List<FlatAxis> axes,
      double[] times,
      double[] timeWeights,
      List<Term> terms) {
    this.manifold = manifold;
    this.axes = axes.toArray(FlatAxis[]::new);
    shortTimes =
        times.length == 0
            ? null
            : new RadialTable(
                (order, arguments) -> gaussians(times, timeWeights, order, arguments), 0);
    reach = 2 * (FlatAxis.CUTOFF + 5) * Arrays.stream(times).max().orElse(0);
    wholeReach =
        terms.stream()
            .mapToDouble(term -> 2 * (FlatAxis.CUTOFF + 5) * term.factors().get(0).time)
            .reduce(reach, Math::max);
    weights = terms.stream().mapToDouble(Term::weight).toArray();
    thetas =
        terms.stream().map(term -> term.factors().toArray(Theta[]::new)).toArray(Theta[][]::new);
  }

  /** A derivative of Σ weight exp(−s / 2t), from the longest time down to where it vanishes. */
  private static double[] gaussians(
      double[] times, double[] weights, int order, double[] arguments) {
    double[] values = new double[arguments.length];
    double least = Arrays.stream(arguments).min().orElse(0);
    for (int node = times.length - 1;
        node >= 0 && least < 2 * (FlatAxis.CUTOFF + 5) * times[node];
        node--) {
      double rate = -0.5 / times[node];
      double weight = weights[node] * (order == 0 ? 1 : order == 1 ? rate : rate * rate);
      for (int index = 0; index < values.length; index++) {
        values[index] += weight * Math.exp(rate * arguments[index]);
      }
    }
    return values;
  }

  @Override
  protected Supplier<Pairs> prepare(Probe first, Probe second) {
    double[] x = first.points().requireOn(manifold).flat();
    double[] z = second.points().requireOn(manifold).flat();
    Coordinates rows = new Coordinates(x);
    Coordinates columns = new Coordinates(z);
    return () -> new Evaluator(rows, columns, first.isGradient(), second.isGradient());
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

  /**
   * The product of one covariance on each factor in a single pass, if each is one product of
   * thetas.
   */
  public static Optional<Covariance> merged(
      Manifold product, List<FlatAxis> expected, List<? extends Covariance> parts) {
    List<FlatAxis> axes = new ArrayList<>();
    List<Theta> factors = new ArrayList<>();
    double weight = 1;
    for (Covariance part : parts) {
      if (!(part instanceof FlatCovariance flat)
          || flat.shortTimes != null
          || flat.weights.length != 1) {
        return Optional.empty();
      }
      axes.addAll(List.of(flat.axes));
      factors.addAll(List.of(flat.thetas[0]));
      weight *= flat.weights[0];
    }
    Term term = new Term(weight, factors);
    return Optional.of(expected)
        .filter(axes::equals)
        .map(
            same -> new FlatCovariance(product, same, new double[0], new double[0], List.of(term)));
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
      for (int term = 0; term < weights.length; term++) {
        addProduct(weights[term], thetas[term]);
      }
      if (shortTimes != null) {
        addImages(shortTimes, 0, 0);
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

    private void addProduct(double weight, Theta[] factors) {
      for (int axis = 0; axis < dimension; axis++) {
        factors[axis].evaluate(gaps[axis], multiples[axis], order > 0, jets[axis]);
      }
      for (int entry = 0; entry < sum.length; entry++) {

        double product = weight;
        for (int axis = 0; axis < dimension; axis++) {
          product *= jets[axis][derivatives[entry * dimension + axis]];
        }
        sum[entry] += product;
      }
    }

    /** Goes both ways round each circle from this axis on, as long as the image is within reach. */
    private void addImages(RadialTable profile, int axis, double halfSquare) {
      if (halfSquare > reach) {
        return;
      }
      if (axis == dimension) {
        addRadial(profile, halfSquare);
        return;
      }
      double gap = gaps[axis];
      addImages(profile, axis + 1, halfSquare + gap * gap / 2);
      if (!axes[axis].isLine()) {
        gaps[axis] = gap - Math.copySign(axes[axis].length(), gap);
        addImages(profile, axis + 1, halfSquare + gaps[axis] * gaps[axis] / 2);
        gaps[axis] = gap;
      }
    }

    /** G(s) has the gradient G′δ and the Hessian G″δδᵀ + G′I. */
    private void addRadial(RadialTable profile, double halfSquare) {
      if (order == 0) {
        sum[0] += profile.at(0, halfSquare);
        return;
      }
      double slope = profile.at(1, halfSquare);
      double curvature = order == 2 && halfSquare > 0 ? profile.at(2, halfSquare) : 0;
      for (int one = 0; one < dimension; one++) {
        if (order == 1) {
          sum[one] += slope * gaps[one];
        } else {
          for (int other = 0; other < dimension; other++) {
            sum[one * dimension + other] +=
                curvature * gaps[one] * gaps[other] + (one == other ? slope : 0);
          }
        }
      }
    }
  }
}
