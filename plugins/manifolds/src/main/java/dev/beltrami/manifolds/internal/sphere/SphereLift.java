package dev.beltrami.manifolds.internal.sphere;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Points;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Places points on their sphere. A point of a projective space goes to one of its two places. */
public record SphereLift(RoundSphere sphere) implements Embedded {
  @Override
  public DMatrixRMaj embed(Points points) {
    return directions(points, sphere.radius());
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return sphere.frames(points);
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return directions(points, -sphere.dimension() / sphere.radius());
  }

  private DMatrixRMaj directions(Points points, double factor) {
    DMatrixRMaj rows =
        DMatrixRMaj.wrap(points.size(), sphere.dimension() + 1, sphere.directions(points));
    CommonOps_DDRM.scale(factor, rows);
    return rows;
  }
}
