package dev.beltrami.geometry;

import java.util.List;

/**
 * The capability of a surface that covers a region of the plane or of the globe, and perhaps a
 * margin around it. A place is two numbers: latitude and longitude in degrees if the surface is
 * also {@link Geographic}, and otherwise x and y. {@link Manifold#points} takes a place as a row.
 */
public interface Regional {
  /** Whether a place is a point of the surface, be it in the region, the margin or a barrier. */
  boolean covers(double first, double second);

  /** Whether a place lies in the region and in no barrier. Maps and grids show only such places. */
  boolean isInRegion(double first, double second);

  /** The place of each point, a row a point. */
  double[][] places(Points points);

  /** The lines that bound what {@link #isInRegion} accepts, each with a row for each place. */
  List<double[][]> outline();
}
