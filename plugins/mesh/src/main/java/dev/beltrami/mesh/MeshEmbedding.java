package dev.beltrami.mesh;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Stencils;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A mesh in space: its frames, and steps along them. */
final class MeshEmbedding {
  private final Mesh mesh;
  private final Triangles triangles;
  private final Stencils stencils;

  MeshEmbedding(Mesh mesh, Triangles triangles, Stencils stencils) {
    this.mesh = mesh;
    this.triangles = triangles;
    this.stencils = stencils;
  }

  DMatrixRMaj frames(Points points) {
    DMatrixRMaj frames = Matrices.zeros(2 * points.requireOn(mesh).size(), 3);
    for (int point = 0; point < points.size(); point++) {
      Stencils.Frame frame = stencils.frame(Location.of(points, point));
      frame.first().store(frames.data, 2 * point);
      frame.second().store(frames.data, 2 * point + 1);
    }
    return frames;
  }

  Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(mesh), steps);
    return Location.batch(
        mesh,
        points.size(),
        point -> {
          Location from = Location.of(points, point);
          Stencils.Frame frame = stencils.frame(from);
          Vector3 step =
              frame
                  .first()
                  .times(steps[2 * point])
                  .plus(frame.second().times(steps[2 * point + 1]));
          return step.length() == 0
              ? from
              : triangles.tree().nearest(from.position(triangles).plus(step));
        });
  }

  DMatrixRMaj meanCurvature(Points points) {
    DMatrixRMaj curvature = Matrices.zeros(points.requireOn(mesh).size(), 3);
    for (int point = 0; point < points.size(); point++) {
      Location location = Location.of(points, point);
      IntStream.range(0, location.isVertex() ? 1 : 3)
          .mapToObj(corner -> meanCurvature(location.corner(corner)).times(location.weight(corner)))
          .reduce(Vector3.ZERO, Vector3::plus)
          .store(curvature.data, point);
    }
    return curvature;
  }

  /**
   * The normal part of minus the area's gradient, over the vertex's share of the area (Meyer,
   * Desbrun, Schröder and Barr, 2003). The share is its Voronoi cell, unless a face is obtuse.
   */
  private Vector3 meanCurvature(int vertex) {
    Vector3 pull = Vector3.ZERO;
    double area = 0;
    for (int corner : triangles.cornersAt(vertex)) {
      double own = triangles.area(corner / 3);
      if (own == 0) {
        continue;
      }
      Vector3 out = triangles.side(corner);
      Vector3 opposite = triangles.side(Triangles.next(corner));
      Vector3 back = triangles.side(Triangles.previous(corner));
      double outWeight = -opposite.dot(back) / (4 * own);
      double backWeight = -out.dot(opposite) / (4 * own);
      pull = pull.plus(out.times(outWeight)).minus(back.times(backWeight));
      area +=
          out.dot(back) > 0
              ? own / 2
              : Math.min(outWeight, backWeight) < 0
                  ? own / 4
                  : (outWeight * out.dot(out) + backWeight * back.dot(back)) / 4;
    }
    Stencils.Frame frame = stencils.frame(Location.vertex(vertex));
    Vector3 normal = frame.first().cross(frame.second());
    return normal.times(normal.dot(pull) / area);
  }
}
