package dev.beltrami.geometry;

/** The capability of having a curve or a surface in space on which fields can be drawn. */
public interface Drawable {
  /** The points at which a field is evaluated for drawing. On a mesh, its vertices in order. */
  Points nodes();

  /** Indices into the nodes: two for each segment of a curve, three for each triangle. */
  int[] cells();

  /** Two for a curve, three for a surface. */
  int nodesPerCell();

  /** Where points are drawn: x, y and z of each in turn. */
  double[] positions(Points points);

  /** Where the nodes are drawn. Override this if a seam draws one point in two places. */
  default double[] nodePositions() {
    return positions(nodes());
  }

  /** The axis that points up in the default view: 0, 1 or 2 for x, y or z. */
  default int upAxis() {
    return 2;
  }
}
