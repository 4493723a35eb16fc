package dev.beltrami.geometry;

import org.ejml.data.DMatrixRMaj;

/**
 * A smooth map of a manifold into the Euclidean space of its dimension, which nearly keeps the
 * distances within some region. Each factor of a product has its own axes, in order. Immutable and
 * thread-safe.
 */
public interface FlatMap {
  /** The images, on a manifold that is {@link Factored} into lines and has a {@link HeatKernel}. */
  Points apply(Points points);

  /** The images of the {@link TangentFrames}: a row for each frame vector of each point in turn. */
  DMatrixRMaj frames(Points points);
}
