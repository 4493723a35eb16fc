package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;

/**
 * The capability of having maps of its regions in Euclidean space, where a direction is the same
 * everywhere. Anisotropic kernels need it.
 */
public interface Flattenable {
  /**
   * The map that distorts the surroundings of some points least.
   *
   * @param region may be empty if the manifold is flat already
   * @throws BeltramiException if no one map suits all of the points
   */
  FlatMap around(Points region);
}
