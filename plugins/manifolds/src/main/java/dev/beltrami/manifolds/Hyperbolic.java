package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DistancePowers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.drawing.Rings;
import dev.beltrami.manifolds.internal.hyperbolic.HyperbolicCovariance;
import dev.beltrami.manifolds.internal.hyperbolic.HyperbolicHeat;
import dev.beltrami.manifolds.internal.hyperbolic.PoincareBall;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Hyperbolic space of curvature −1. A point is its d coordinates in the Poincaré ball, with a norm
 * below 1. Gradients are given in orthonormal frames that point along the ball's axes.
 *
 * <p>The spectrum of −Δ is continuous and begins at (d − 1)² / 4. Kernels use these eigenvalues as
 * they are, without shifting them to zero.
 */
public final class Hyperbolic implements Manifold, TangentFrames, DistancePowers, Savable {
  /** How far from the centre the plane is drawn if the user names no window. */
  private static final double DEFAULT_REACH = 3;

  /** Beyond this, the Taylor coefficients of the heat kernel leave the range of a double. */
  private static final int MOST_DIMENSIONS = 1000;

  private final int dimension;
  private final PoincareBall ball = new PoincareBall(this, new AtomicBoolean());

  private Hyperbolic(int dimension) {
    this.dimension = dimension;
  }

  /**
   * The hyperbolic space of a dimension.
   *
   * @param dimension from 2, for the hyperbolic plane, to 1000
   * @return the space
   * @throws BeltramiException if the dimension is outside that range
   */
  public static Hyperbolic of(int dimension) {
    if (dimension < 2 || dimension > MOST_DIMENSIONS) {
      throw new BeltramiException(
          "The dimension of hyperbolic space must be from 2 to "
              + MOST_DIMENSIONS
              + ", but is "
              + dimension
              + (dimension == 1 ? ". For a line, use Euclidean.of(1)." : "."));
    }
    return new Hyperbolic(dimension);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public double volume() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Points points(double[][] rows) {
    Points points = Points.of(this, dimension, rows);
    for (int point = 0; point < rows.length; point++) {
      double square = Matrices.dot(rows[point], rows[point]);
      if (square >= 1) {
        throw new BeltramiException(
            "Point "
                + point
                + " has the norm "
                + Numbers.brief(Math.sqrt(square))
                + ", but the points of "
                + this
                + " are coordinates in the Poincaré ball, with a norm below 1.");
      }
    }
    return points;
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return new HyperbolicCovariance(ball, (order, separation) -> PoincareBall.distance(separation))
        .matrix(Probe.values(x), Probe.values(z));
  }

  @Override
  public double largestPower() {
    return 1;
  }

  /**
   * The ends of normal steps from the centre. Each component has the standard deviation 1 in two
   * and three dimensions, and 2 / d in more, where correlations fall faster with distance.
   */
  @Override
  public Points randomPoints(int count, long seed) {
    double deviation = dimension <= 3 ? 1 : 2.0 / dimension;
    return move(
        points(new double[Seeds.requireCount(count, "points")][dimension]),
        Arrays.stream(Seeds.normal(count, dimension, Seeds.generator(seed)).data)
            .map(step -> deviation * step)
            .toArray());
  }

  /** The exponential map: the Möbius sum of the point and tanh(|v| / 2) v / |v|. */
  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    double[][] rows = points.rows();
    for (int point = 0; point < rows.length; point++) {
      double[] x = rows[point];
      double[] step = Arrays.copyOfRange(steps, point * dimension, (point + 1) * dimension);
      double length = Math.sqrt(Matrices.dot(step, step));
      double reach = Math.tanh(length / 2);
      double shrink = length == 0 ? 0 : reach / length;
      double shared = 1 + 2 * shrink * Matrices.dot(x, step);
      double square = Matrices.dot(x, x);
      Arrays.setAll(
          x,
          axis ->
              ((shared + reach * reach) * x[axis] + (1 - square) * shrink * step[axis])
                  / (shared + square * reach * reach));
    }
    return points(rows);
  }

  /**
   * The part of the hyperbolic plane that a figure shows, as the Poincaré disk.
   *
   * @param distance how far it reaches from the centre. Without a window, figures reach to 3
   * @return a surface to pass to a plot
   * @throws BeltramiException if the dimension is not 2, or the distance is not positive
   */
  public Drawable window(double distance) {
    if (dimension != 2) {
      throw new BeltramiException(
          "Only a surface can be drawn, so window needs Hyperbolic(2), not " + this + ".");
    }
    return new Rings(this, Math.tanh(Numbers.requirePositive(distance, "A window's radius") / 2));
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == Drawable.class && dimension == 2) {
      return Optional.of(type.cast(window(DEFAULT_REACH)));
    }
    return type == HeatKernel.class
        ? Optional.of(type.cast(new HyperbolicHeat(ball)))
        : Manifold.super.capability(type);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hyperbolic space && dimension == space.dimension;
  }

  @Override
  public int hashCode() {
    return dimension;
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("hyperbolic").with("dimension", dimension);
  }

  @Override
  public String toString() {
    return "Hyperbolic(" + dimension + ")";
  }
}
