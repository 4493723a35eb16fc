package dev.beltrami.mesh.internal.surface;

/**
 * The shapes of the faces around each vertex, vertex after vertex. A front that reads them here,
 * and not from the positions, seldom waits for memory.
 */
final class Fans {
  /** Where each vertex's wedges begin. A wedge is a face, seen from one of its corners. */
  final int[] starts;

  /** For each wedge, the next and the previous vertex of the face. */
  final int[] ends;

  /** For each wedge, the lengths of the sides to those two, and their dot and cross products. */
  final double[] shapes;

  Fans(Triangles triangles) {
    starts = new int[triangles.vertexCount() + 1];
    ends = new int[2 * triangles.corners.length];
    shapes = new double[Math.multiplyExact(4, triangles.corners.length)];
    int wedge = 0;
    for (int vertex = 0; vertex < triangles.vertexCount(); vertex++) {
      Vector3 origin = triangles.position(vertex);
      for (int corner : triangles.cornersAt(vertex)) {
        ends[2 * wedge] = triangles.corners[Triangles.next(corner)];
        ends[2 * wedge + 1] = triangles.corners[Triangles.previous(corner)];
        Vector3 toNext = triangles.position(ends[2 * wedge]).minus(origin);
        Vector3 toPrevious = triangles.position(ends[2 * wedge + 1]).minus(origin);
        shapes[4 * wedge] = toNext.length();
        shapes[4 * wedge + 1] = toPrevious.length();
        shapes[4 * wedge + 2] = toNext.dot(toPrevious);
        shapes[4 * wedge + 3] = toNext.cross(toPrevious).length();
        wedge++;
      }
      starts[vertex + 1] = wedge;
    }
  }
}
