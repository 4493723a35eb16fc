package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** A circle in the plane, or a line in itself. */
public record AxisEmbedding(Manifold curve, FlatAxis axis) implements Embedded {
  /** The derivative of the position in arc length. */
  private DMatrixRMaj derivative(Points points, int order) {
    double[] places = points.requireOn(curve).flat();
    if (axis.isLine()) {
      return Matrices.column(
          Arrays.stream(places).map(place -> order == 0 ? place : order == 1 ? 1 : 0).toArray());
    }
    double length = Math.pow(axis.radius(), 1 - order);
    DMatrixRMaj values = Matrices.zeros(places.length, 2);
    for (int point = 0; point < places.length; point++) {
      double cosine = length * Math.cos(places[point]);
      double sine = length * Math.sin(places[point]);
      values.set(point, 0, order == 0 ? cosine : order == 1 ? -sine : -cosine);
      values.set(point, 1, order == 0 ? sine : order == 1 ? cosine : -sine);
    }
    return values;
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return derivative(points, 0);
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return derivative(points, 1);
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return derivative(points, 2);
  }
}
