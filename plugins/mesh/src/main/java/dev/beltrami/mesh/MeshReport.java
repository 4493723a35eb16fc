package dev.beltrami.mesh;

import dev.beltrami.Work;
import dev.beltrami.mesh.internal.surface.Triangles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Counts what is unusual about a mesh that has just been read. */
final class MeshReport {
  private final Triangles triangles;
  private final List<String> findings = new ArrayList<>();

  private MeshReport(Triangles triangles) {
    this.triangles = triangles;
  }

  /** Empty for one connected, consistently oriented surface, with or without a boundary. */
  static List<String> findings(Mesh mesh) {
    MeshReport report = new MeshReport(mesh.triangles());
    report.survey();
    return report.findings;
  }

  private void survey() {
    int components = triangles.components().size();
    note(components > 1 ? components : 0, "", "components");
    note(
        IntStream.range(0, triangles.vertexCount())
            .filter(vertex -> triangles.cornersAt(vertex).length == 0)
            .count(),
        "vertex in no face",
        "vertices in no face");
    note(
        IntStream.range(0, triangles.faceCount()).filter(face -> triangles.area(face) == 0).count(),
        "face without area",
        "faces without area");
    long duplicates = 0;
    long crowded = 0;
    long flipped = 0;
    for (int vertex = 0; vertex < triangles.vertexCount(); vertex++) {
      Work.checkInterrupt();
      // Each face and edge is counted at its lowest vertex. An edge is its far end and its
      // direction.
      int[] around = triangles.cornersAt(vertex);
      long[] faces = new long[around.length];
      long[] edges = new long[2 * around.length];
      int faceCount = 0;
      int edgeCount = 0;
      for (int corner : around) {
        long next = triangles.corners[Triangles.next(corner)];
        long previous = triangles.corners[Triangles.previous(corner)];
        if (next != previous && next != vertex && previous != vertex) {
          if (next > vertex && previous > vertex) {
            faces[faceCount++] = Math.min(next, previous) << 32 | Math.max(next, previous);
          }
          if (next > vertex) {
            edges[edgeCount++] = 2 * next;
          }
          if (previous > vertex) {
            edges[edgeCount++] = 2 * previous + 1;
          }
        }
      }
      Arrays.sort(faces, 0, faceCount);
      for (int face = 1; face < faceCount; face++) {
        duplicates += faces[face] == faces[face - 1] ? 1 : 0;
      }
      Arrays.sort(edges, 0, edgeCount);
      for (int start = 0, end = 0; start < edgeCount; start = end) {
        while (end < edgeCount && edges[end] / 2 == edges[start] / 2) {
          end++;
        }
        crowded += end - start > 2 ? 1 : 0;
        flipped += end - start == 2 && edges[start] == edges[start + 1] ? 1 : 0;
      }
    }
    note(duplicates, "duplicate face", "duplicate faces");
    note(crowded, "edge with more than two faces", "edges with more than two faces");
    note(
        flipped,
        "edge between faces of opposite orientation",
        "edges between faces of opposite orientation");
  }

  private void note(long count, String one, String many) {
    if (count > 0) {
      findings.add(count + " " + (count == 1 ? one : many));
    }
  }
}
