package dev.beltrami.geometry;

import java.util.List;

/**
 * The capability of a space that is drawn as a graph. Its points are either the vertices, with one
 * coordinate, the vertex's number; or the oriented edges, with two, the numbers of the vertex that
 * the edge leaves and of the one that it enters. Curves and surfaces are {@link Drawable} instead.
 */
public interface Network {
  /** Returns the points at which a field is drawn: every vertex, or every edge once. */
  Points nodes();

  /** Returns the name of each vertex. */
  List<String> names();

  /** Returns the two vertices of each edge. If the points are edges, these are the nodes. */
  int[][] edges();

  /** Returns x and y for each vertex. The first call may have to compute a layout. */
  double[][] positions();
}
