package dev.beltrami.manifolds.internal.hyperbolic;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The geometry of hyperbolic space, and the manifold that its points belong to.
 *
 * @param warned whether the user has heard that random waves thin out far from the centre
 */
public record PoincareBall(Manifold manifold, AtomicBoolean warned) {

  int dimension() {
    return manifold.dimension();
  }

  /** The number 1 − |x|² of each point: twice the length in the ball of a unit tangent vector. */
  double[] margins(Points points) {
    return Arrays.stream(points.requireOn(manifold).rows())
        .mapToDouble(row -> 1 - Matrices.dot(row, row))
        .toArray();
  }

  /** The distance r at which cosh r − 1 has this value. */
  public static double distance(double separation) {
    return Math.log1p(separation + Math.sqrt(separation * (separation + 2)));
  }

  @Override
  public String toString() {
    return manifold.toString();
  }
}
