package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import java.util.Arrays;

/**
 * The capability of having an orthonormal frame at each point, which the manifold documents. Its
 * eigenfunctions and heat kernel then answer {@link Probe#gradients} in those frames.
 */
public interface TangentFrames {
  /**
   * Moves each point along a tangent vector: the exponential map, or one that agrees with it to
   * first order.
   *
   * @param steps the frame components of each point's vector in turn
   */
  Points move(Points points, double[] steps);

  /** For implementations: fails unless there is one finite tangent vector for each point. */
  static void requireSteps(Points points, double[] steps) {
    int needed = points.size() * points.manifold().dimension();
    if (steps.length != needed || !Arrays.stream(steps).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "Moving "
              + points
              + " takes "
              + needed
              + " finite numbers, but "
              + (steps.length == needed ? "some are not finite." : steps.length + " were given."));
    }
  }
}
