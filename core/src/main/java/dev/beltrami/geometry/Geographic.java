package dev.beltrami.geometry;

/**
 * The capability of a surface whose points have latitudes and longitudes, with frames (east,
 * north).
 */
public interface Geographic {
  /** Points from degrees. Longitudes may be in any range. */
  Points latLon(double[] latitudes, double[] longitudes);

  /**
   * One place, such as {@code latLon(48.9, 2.4)} for Paris.
   *
   * @param latitude in degrees north, from −90 to 90
   * @param longitude in degrees east, in any range
   * @return a set of one point
   */
  default Points latLon(double latitude, double longitude) {
    return latLon(new double[] {latitude}, new double[] {longitude});
  }

  /** In degrees. */
  double[] latitudes(Points points);

  /** In degrees, from −180 to 180. */
  double[] longitudes(Points points);
}
