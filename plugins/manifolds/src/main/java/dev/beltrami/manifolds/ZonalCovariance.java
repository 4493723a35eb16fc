package dev.beltrami.manifolds;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * A covariance on a sphere that depends on the angle θ alone. It is tabulated in s = 1 − cos θ,
 * half the squared chord, and on the far half in 1 + cos θ. Its derivatives in s are finite at
 * antipodes, where those in θ are not.
 */
final class ZonalCovariance extends PairCovariance {
  private final Sphere sphere;
  private final Profile near;
  private final Profile far;
  private final double reach;

  /**
   * Sets up a series over degrees plus a function that vanishes on the far half.
   *
   * @param frequency how fast the sum oscillates in θ
   * @param reach the s beyond which it is zero to rounding
   */
  ZonalCovariance(
      Sphere sphere, double[] shares, Profile.Source local, double frequency, double reach) {
    this.reach = reach;
    this.sphere = sphere;
    near =
        new Profile(
            (order, arguments) -> {
              double[] values = series(sphere.dimension(), shares, order, 1, arguments);
              double[] more = local.evaluate(order, arguments);
              Arrays.setAll(values, index -> values[index] + more[index]);
              return values;
            },
            frequency);
    far =
        new Profile(
            (order, arguments) -> series(sphere.dimension(), shares, order, -1, arguments),
            frequency);
  }

  /** The addition theorem: Σ shareₗ Pₗ(cos θ), with Gegenbauer polynomials scaled to Pₗ(1) = 1. */
  static Covariance ofSeries(Sphere sphere, double[] shares) {
    return new ZonalCovariance(
        sphere,
        shares,
        (order, arguments) -> new double[arguments.length],
        shares.length,
        Double.POSITIVE_INFINITY);
  }

  /**
   * A derivative in s of the series, at cos θ = side × (1 − argument). The derivative of Pₗ on Sᵈ
   * is ℓ(ℓ + d − 1) / d times Pₗ₋₁ on Sᵈ⁺². The recurrence runs on the differences Pₗ₊₁ − Pₗ
   * (Reinsch), which keeps its accuracy at small angles.
   */
  private static double[] series(
      int dimension, double[] shares, int order, int side, double[] arguments) {
    double[] sums = new double[arguments.length];
    double[] values = new double[arguments.length];
    double[] differences = new double[arguments.length];
    Arrays.fill(values, 1);
    for (int degree = 0; degree + order < shares.length; degree++) {
      double weight = shares[degree + order] * (degree % 2 == 0 ? 1 : side);
      for (int taken = 0; taken < order; taken++) {
        weight *=
            -(degree + order - taken)
                * (degree + order + taken + dimension - 1.0)
                / (dimension + 2 * taken);
      }
      double memory = degree == 0 ? 0 : degree / (degree + dimension + 2.0 * order - 1);
      for (int index = 0; index < sums.length; index++) {
        sums[index] += weight * values[index];
        differences[index] =
            memory * differences[index] - (1 + memory) * arguments[index] * values[index];
        values[index] += differences[index];
      }
    }
    return sums;
  }

  @Override
  Supplier<Pairs> prepare(Probe first, Probe second) {
    double[] x = sphere.directions(first.points());
    double[] z = sphere.directions(second.points());
    int width = sphere.dimension() + 1;
    if (!first.isGradient() && !second.isGradient()) {
      return () ->
          (row, column, matrix, offset, stride) ->
              matrix[offset] += at(0, x, row * width, z, column * width);
    }
    double[] xFrames = first.isGradient() ? sphere.frames(first.points()).data : new double[0];
    double[] zFrames = second.isGradient() ? sphere.frames(second.points()).data : new double[0];
    return () -> new Gradients(x, z, xFrames, zFrames);
  }

  private double at(int order, double[] x, int xStart, double[] z, int zStart) {
    double halfSquare = sphere.halfSquare(x, xStart, z, zStart, -1);
    if (halfSquare > reach) {
      return 0;
    }
    return halfSquare < 1
        ? near.at(order, halfSquare)
        : far.at(order, sphere.halfSquare(x, xStart, z, zStart, 1));
  }

  /**
   * With δ = x − z and frames E: ∇ₓs = Eₓδ, ∇_z s = −E_z δ, and the mixed derivative is −EₓE_zᵀ.
   */
  private final class Gradients implements Pairs {
    private final int dimension = sphere.dimension();
    private final int width = dimension + 1;
    private final double[] x;
    private final double[] z;
    private final double[] xFrames;
    private final double[] zFrames;
    private final double[] chord = new double[width];

    Gradients(double[] x, double[] z, double[] xFrames, double[] zFrames) {
      this.x = x;
      this.z = z;
      this.xFrames = xFrames;
      this.zFrames = zFrames;
    }

    @Override
    public void add(int first, int second, double[] matrix, int offset, int stride) {
      for (int axis = 0; axis < width; axis++) {
        chord[axis] = x[first * width + axis] - z[second * width + axis];
      }
      double slope = at(1, x, first * width, z, second * width) / sphere.radius();
      int xFrame = first * dimension * width;
      int zFrame = second * dimension * width;
      if (xFrames.length == 0 || zFrames.length == 0) {
        for (int component = 0; component < dimension; component++) {
          if (zFrames.length == 0) {
            matrix[offset + component * stride] +=
                slope * dot(xFrames, xFrame + component * width, chord, 0);
          } else {
            matrix[offset + component] -=
                slope * dot(zFrames, zFrame + component * width, chord, 0);
          }
        }
        return;
      }
      double curvature =
          dot(chord, 0, chord, 0) == 0
              ? 0
              : at(2, x, first * width, z, second * width) / sphere.radius();
      for (int row = 0; row < dimension; row++) {
        double along = curvature * dot(xFrames, xFrame + row * width, chord, 0);
        for (int column = 0; column < dimension; column++) {
          matrix[offset + row * stride + column] -=
              (along * dot(zFrames, zFrame + column * width, chord, 0)
                      + slope
                          * dot(xFrames, xFrame + row * width, zFrames, zFrame + column * width))
                  / sphere.radius();
        }
      }
    }

    private double dot(double[] one, int oneStart, double[] other, int otherStart) {
      double sum = 0;
      for (int axis = 0; axis < width; axis++) {
        sum += one[oneStart + axis] * other[otherStart + axis];
      }
      return sum;
    }
  }
}
