package dev.beltrami.manifolds.internal.hyperbolic;

import dev.beltrami.geometry.Probe;
import dev.beltrami.manifolds.internal.numerics.PairCovariance;
import dev.beltrami.manifolds.internal.numerics.RadialFunction;
import java.util.function.Supplier;

/**
 * A covariance on hyperbolic space that depends on the distance r alone, through the separation s =
 * cosh r − 1 = 2 |x − z|² / ((1 − |x|²)(1 − |z|²)).
 */
public final class HyperbolicCovariance extends PairCovariance {
  private final PoincareBall space;
  private final RadialFunction radial;

  public HyperbolicCovariance(PoincareBall space, RadialFunction radial) {
    this.space = space;
    this.radial = radial;
  }

  /**
   * With δ = x − z and the margins A and B, s has the gradients 2δ / B + s x and −2δ / A + s z in
   * the two frames.
   */
  @Override
  protected Supplier<Pairs> prepare(Probe first, Probe second) {
    double[] xMargins = space.margins(first.points());
    double[] zMargins = space.margins(second.points());
    double[][] xRows = first.points().rows();
    double[][] zRows = second.points().rows();
    return () ->
        (one, other, matrix, offset, stride) -> {
          double[] x = xRows[one];
          double[] z = zRows[other];
          double square = 0;
          for (int axis = 0; axis < x.length; axis++) {
            square += (x[axis] - z[axis]) * (x[axis] - z[axis]);
          }
          double s = 2 * square / (xMargins[one] * zMargins[other]);
          if (!first.isGradient() && !second.isGradient()) {
            matrix[offset] += radial.at(0, s);
            return;
          }
          boolean both = first.isGradient() && second.isGradient();
          double slope = radial.at(1, s);
          double curvature = both && s > 0 ? radial.at(2, s) : 0;
          for (int row = 0; row < first.width(); row++) {
            double across = 2 * (x[row] - z[row]) / zMargins[other];
            double inX = across + s * x[row];
            for (int column = 0; column < second.width(); column++) {
              double inZ = 2 * (z[column] - x[column]) / xMargins[one] + s * z[column];
              double mixed = across * z[column] + x[row] * inZ - (row == column ? 1 : 0);
              matrix[offset + row * stride + column] +=
                  both
                      ? curvature * inX * inZ + slope * mixed
                      : slope * (first.isGradient() ? inX : inZ);
            }
          }
        };
  }
}
