package dev.beltrami.manifolds;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A sum of heat kernels on a flat manifold, split as in Ewald's method. Short times are one
 * tabulated function of Euclidean distance, summed over the nearest periodic images. Each long time
 * is a product of one {@link Theta} for each axis.
 */
final class FlatCovariance extends PairCovariance {
  /** A weighted product over the axes. */
  record Term(double weight, List<Theta> factors) {}

  private final Manifold manifold;
  private final Axis[] axes;
  private final @Nullable Profile shortTimes;

  /** The half squared distance beyond which the short times have nothing left. */
  private final double reach;

  private final double[] weights;
  private final Theta[][] thetas;

  FlatCovariance(
      Manifold manifold, List<Axis> axes, double[] times, double[] timeWeights, List<Term> terms) {
    this.manifold = manifold;
    this.axes = axes.toArray(Axis[]::new);
    shortTimes =
        times.length == 0
            ? null
            : new Profile((order, arguments) -> gaussians(times, timeWeights, order, arguments), 0);
    reach = 2 * (Axis.CUTOFF + 5) * Arrays.stream(times).max().orElse(0);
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
        node >= 0 && least < 2 * (Axis.CUTOFF + 5) * times[node];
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
  Supplier<Pairs> prepare(Probe first, Probe second) {
    double[] x = first.points().requireOn(manifold).flat();
    double[] z = second.points().requireOn(manifold).flat();
    return () -> new Evaluator(x, z, first.isGradient(), second.isGradient());
  }

  /** The covariance depends on δ = x − z, so a derivative in z is minus the one in δ. */
  private final class Evaluator implements Pairs {
    private final double[] x;
    private final double[] z;
    private final int order;
    private final boolean firstGradient;
    private final int dimension = axes.length;
    private final double[] gaps = new double[dimension];
    private final Theta.Multiples[] multiples = new Theta.Multiples[dimension];
    private final double[][] jets = new double[dimension][3];

    /** The value, the gradient or the Hessian in δ, as the order requires. */
    private final double[] sum;

    Evaluator(double[] x, double[] z, boolean firstGradient, boolean secondGradient) {
      this.x = x;
      this.z = z;
      this.firstGradient = firstGradient;
      order = (firstGradient ? 1 : 0) + (secondGradient ? 1 : 0);
      sum = new double[order == 0 ? 1 : order == 1 ? dimension : dimension * dimension];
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
      Arrays.fill(sum, 0);
      for (int axis = 0; axis < dimension; axis++) {
        gaps[axis] = axes[axis].gap(z[second * dimension + axis], x[first * dimension + axis]);
        multiples[axis].set(gaps[axis] / axes[axis].radius(), order > 0);
      }
      for (int term = 0; term < weights.length; term++) {
        addProduct(weights[term], thetas[term]);
      }
      if (shortTimes != null) {
        addImages(shortTimes, 0, 0);
      }
      if (order == 2) {
        for (int entry = 0; entry < sum.length; entry++) {
          matrix[offset + entry / dimension * stride + entry % dimension] -= sum[entry];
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

    private void addProduct(double weight, Theta[] factors) {
      for (int axis = 0; axis < dimension; axis++) {
        factors[axis].evaluate(gaps[axis], multiples[axis], order > 0, jets[axis]);
      }
      for (int entry = 0; entry < sum.length; entry++) {
        int one = order == 0 ? -1 : entry % dimension;
        int other = order == 2 ? entry / dimension : -1;
        double product = weight;
        for (int axis = 0; axis < dimension; axis++) {
          product *= jets[axis][(axis == one ? 1 : 0) + (axis == other ? 1 : 0)];
        }
        sum[entry] += product;
      }
    }

    /** Goes both ways round each circle from this axis on, as long as the image is within reach. */
    private void addImages(Profile profile, int axis, double halfSquare) {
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
    private void addRadial(Profile profile, double halfSquare) {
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
