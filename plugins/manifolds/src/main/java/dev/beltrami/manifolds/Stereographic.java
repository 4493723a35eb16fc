package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.FlatMap;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;

/**
 * The stereographic projection of S², with the axes east and north at its centre. It keeps angles,
 * and at an angle θ from the centre it enlarges lengths by 2 / (1 + cos θ).
 */
final class Stereographic implements FlatMap {
  /** In degrees from the centre. Lengths there are 10% too long. */
  private static final double WIDE = 35;

  /** Keeps the centre's antipode at a finite distance. */
  private static final double LEAST_DIVISOR = 1e-16;

  private final Sphere sphere;
  private final double[] up;
  private final double[][] axes;

  private Stereographic(Sphere sphere, Points centre) {
    this.sphere = sphere;
    up = Arrays.stream(centre.flat()).map(value -> value / sphere.radius()).toArray();
    DMatrixRMaj frame = sphere.frames(centre);
    axes = new double[][] {Matrices.rowsOf(frame, 0, 1).data, Matrices.rowsOf(frame, 1, 2).data};
  }

  /** Centred on the mean of the points. */
  static FlatMap around(Sphere sphere, Points region) {
    if (region.requireOn(sphere).size() == 0) {
      throw new BeltramiException(
          "No direction is the same all over a sphere, so anisotropy there is for a region. Give points that cover it, such as those of the data: anisotropic(x).");
    }
    double[] sum = new double[3];
    Arrays.setAll(sum, axis -> Arrays.stream(region.column(axis)).sum());
    Points centre =
        sphere.latLon(
            Math.toDegrees(Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))),
            Math.toDegrees(Math.atan2(sum[1], sum[0])));
    double reach =
        Arrays.stream(sphere.distances(centre, region).data).max().orElseThrow() / sphere.radius();
    String spread =
        String.format(
            Locale.ROOT, "These points lie up to %.0f° from their centre", Math.toDegrees(reach));
    if (reach >= Math.PI / 2) {
      throw new BeltramiException(
          spread
              + ", and anisotropy on a sphere is for a region within one hemisphere. Use an isotropic kernel, or fit smaller regions.");
    } else if (reach > Math.toRadians(WIDE)) {
      Notices.post(
          String.format(
              Locale.ROOT,
              "%s. An anisotropic kernel lives on a flat map of the region, so its length scales at the edge are %.0f%% shorter than at the centre. Fit smaller regions if that matters.",
              spread,
              50 * (1 - Math.cos(reach))));
    }
    return new Stereographic(sphere, centre);
  }

  /** The component along a direction of the vector that begins at an offset. */
  private static double along(double[] direction, double[] vectors, int start) {
    return direction[0] * vectors[start]
        + direction[1] * vectors[start + 1]
        + direction[2] * vectors[start + 2];
  }

  /** (1 + cos θ) / 2. */
  private double divisor(double[] flat, int point) {
    return Math.max(LEAST_DIVISOR, (1 + along(up, flat, 3 * point) / sphere.radius()) / 2);
  }

  @Override
  public Points apply(Points points) {
    double[] flat = points.requireOn(sphere).flat();
    double[] images = new double[2 * points.size()];
    for (int point = 0; point < points.size(); point++) {
      double enlargement = 1 / divisor(flat, point);
      images[2 * point] = enlargement * along(axes[0], flat, 3 * point);
      images[2 * point + 1] = enlargement * along(axes[1], flat, 3 * point);
    }
    return Points.of(Euclidean.of(2), 2, images);
  }

  /** By the quotient rule. */
  @Override
  public DMatrixRMaj frames(Points points) {
    double[] flat = points.flat();
    double[] frames = sphere.frames(points).data;
    Points images = apply(points);
    DMatrixRMaj mapped = Matrices.zeros(2 * points.size(), 2);
    for (int row = 0; row < mapped.numRows; row++) {
      double ofDivisor = along(up, frames, 3 * row) / (2 * sphere.radius());
      for (int axis = 0; axis < 2; axis++) {
        mapped.set(
            row,
            axis,
            (along(axes[axis], frames, 3 * row) - images.coordinate(row / 2, axis) * ofDivisor)
                / divisor(flat, row / 2));
      }
    }
    return mapped;
  }
}
