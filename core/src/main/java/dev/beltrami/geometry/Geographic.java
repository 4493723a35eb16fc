package dev.beltrami.geometry;

/**
 * The capability of a surface whose points have latitudes and longitudes, with frames (east,
 * north).
 */
public interface Geographic {
  /** Points from degrees. Longitudes may be in any range. */
  Points latLon(double[] latitudes, double[] longitudes);

  /** In degrees. */
  double[] latitudes(Points points);

  /** In degrees, from −180 to 180. */
  double[] longitudes(Points points);
}
