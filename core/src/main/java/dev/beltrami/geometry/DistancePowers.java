package dev.beltrami.geometry;

/**
 * The capability of knowing which powers of the geodesic distance are variograms, that is,
 * conditionally negative definite.
 */
public interface DistancePowers {
  /**
   * The largest such power: 2 for a convex part of Euclidean space, 1 for spheres and hyperbolic
   * spaces, and 0 if there is none.
   */
  double largestPower();
}
