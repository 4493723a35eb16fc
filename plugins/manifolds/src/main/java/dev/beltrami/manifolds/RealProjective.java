package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.drawing.ParametricSurface;
import dev.beltrami.manifolds.internal.groups.GroupElements;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.manifolds.internal.sphere.SphereChart;
import dev.beltrami.manifolds.internal.sphere.SphereHeat;
import dev.beltrami.manifolds.internal.sphere.SphereSpectrum;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The real projective space RPᵈ: the lines through the origin of ℝᵈ⁺¹, or axes without a direction.
 * A point is a unit vector of d + 1 coordinates, and x and −x are the same point. A distance is the
 * angle between two lines, from 0 to π/2. Kernels are not truncated.
 *
 * <p>Of x and −x, the one whose last non-zero coordinate is positive is kept. The frame is that of
 * the {@link Sphere} there.
 */
public final class RealProjective
    implements Manifold, DiscreteSpectrum, TangentFrames, Embedded, Savable {
  private final Sphere cover;

  private RealProjective(int dimension) {
    cover = Sphere.of(dimension);
  }

  /**
   * The projective space of a dimension.
   *
   * @param dimension at least 1: 2 for the axes in space
   * @return the space
   * @throws BeltramiException if the dimension is less than 1
   */
  public static RealProjective of(int dimension) {
    return new RealProjective(dimension);
  }

  RoundSphere geometry() {
    return new RoundSphere(this, dimension(), 1, true, SphereChart.cartesian(1));
  }

  @Override
  public int dimension() {
    return cover.dimension();
  }

  @Override
  public double volume() {
    return cover.volume() / 2;
  }

  /**
   * Checks unit vectors, and removes the error of rounded coordinates.
   *
   * @throws BeltramiException naming the first row whose length differs from 1 by more than 1e-5
   */
  @Override
  public Points points(double[][] rows) {
    double[][] units = Points.of(this, dimension() + 1, rows).rows();
    for (int point = 0; point < units.length; point++) {
      double[] row = units[point];
      double length = Math.sqrt(Matrices.dot(row, row));
      if (!(Math.abs(length - 1) <= GroupElements.TOLERANCE)) {
        throw new BeltramiException(
            "Row %d is not a point of %s: its length differs from 1 by %s, and at most 1e-5 is accepted. Divide each row by its length."
                .formatted(point, this, Numbers.brief(Math.abs(length - 1))));
      }
      double last = Arrays.stream(row).reduce(0, (kept, next) -> next == 0 ? kept : next);
      double divisor = Math.copySign(Math.abs(length - 1) < 1e-15 ? 1 : length, last);
      // Adding zero turns −0 into 0, so that x and −x are kept as the same numbers.
      Arrays.setAll(row, axis -> row[axis] / divisor + 0.0);
    }
    return Points.of(this, dimension() + 1, units);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return geometry().distances(x, z);
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return points(cover.randomPoints(count, seed).rows());
  }

  /** The last axis. */
  @Override
  public Points basePoint() {
    return points(cover.basePoint().rows());
  }

  /** Along geodesics. */
  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    return points(cover.move(cover.points(points.rows()), steps).rows());
  }

  /** Veronese's embedding: xᵢ²/√2 and xᵢxⱼ for i &lt; j, as the upper triangle row after row. */
  @Override
  public DMatrixRMaj embed(Points points) {
    DMatrixRMaj x = vectors(points);
    return symmetricProducts(x, x, 0.5, 0);
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return symmetricProducts(geometry().frames(points), vectors(points), 1, 0);
  }

  /** The Laplacian of xxᵀ is 2 − 2(d + 1)xxᵀ. */
  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    DMatrixRMaj x = vectors(points);
    return symmetricProducts(x, x, -(dimension() + 1), 2);
  }

  private DMatrixRMaj vectors(Points points) {
    return DMatrixRMaj.wrap(points.size(), dimension() + 1, points.requireOn(this).flat());
  }

  /** The ambient coordinates of factor × (vxᵀ + xvᵀ) + shift × I, for each v of each x in turn. */
  private DMatrixRMaj symmetricProducts(DMatrixRMaj v, DMatrixRMaj x, double factor, double shift) {
    int width = dimension() + 1;
    DMatrixRMaj products = Matrices.zeros(v.numRows, width * (width + 1) / 2);
    for (int row = 0, place = 0; row < v.numRows; row++) {
      int point = row / (v.numRows / x.numRows);
      for (int i = 0; i < width; i++) {
        for (int j = i; j < width; j++) {
          double entry =
              factor * (v.get(row, i) * x.get(point, j) + x.get(point, i) * v.get(row, j));
          products.data[place++] = i == j ? (entry + shift) / Math.sqrt(2) : entry;
        }
      }
    }
    return products;
  }

  /** Level ℓ holds the spherical harmonics of degree 2ℓ. */
  @Override
  public Spectrum spectrum(int levels) {
    return SphereSpectrum.of(geometry(), levels);
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == HeatKernel.class) {
      return Optional.of(type.cast(new SphereHeat(geometry())));
    } else if (type == ClosedCurve.class) {
      return cover.capability(type);
    }
    return type == Drawable.class && dimension() == 2
        ? Optional.of(type.cast(hemisphere()))
        : Manifold.super.capability(type);
  }

  /**
   * The upper hemisphere in Lambert's equal-area projection, so that no part is hidden. The rim
   * stays just above the equator, so that its opposite points are drawn apart.
   */
  private Drawable hemisphere() {
    return new ParametricSurface(
        this,
        Numbers.linspace(-Math.PI, Math.PI, 241),
        Numbers.linspace(1e-12, Math.PI / 2, 61),
        (longitude, latitude) ->
            ParametricSurface.around(longitude, Math.cos(latitude), Math.sin(latitude)),
        point -> {
          double scale = 1 / Math.sqrt(1 + point[2]);
          return new double[] {scale * point[0], scale * point[1], 0};
        });
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RealProjective that && cover.equals(that.cover);
  }

  @Override
  public int hashCode() {
    return cover.hashCode();
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("projective").with("dimension", dimension());
  }

  @Override
  public String toString() {
    return "RP(" + dimension() + ")";
  }
}
