package dev.beltrami.geometry;

import org.ejml.data.DMatrixRMaj;

/**
 * The capability of lying isometrically in a Euclidean space, the ambient space. It comes with
 * {@link TangentFrames}, and says where those frames point.
 */
public interface Embedded {
  /** The ambient coordinates, a row a point. */
  DMatrixRMaj embed(Points points);

  /** The frames as ambient vectors: one row for each frame vector of each point in turn. */
  DMatrixRMaj frames(Points points);

  /**
   * The Laplacian of the ambient coordinates, a row a point. This is the mean curvature vector
   * without a factor 1/d: on the unit sphere S² it has length 2.
   */
  DMatrixRMaj meanCurvature(Points points);
}
