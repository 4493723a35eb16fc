package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.DistancePowers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.disk.DiskHeat;
import dev.beltrami.manifolds.internal.disk.DiskLevels;
import dev.beltrami.manifolds.internal.drawing.Rings;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The closed disk of radius 1, with a Dirichlet boundary condition: every field is zero on its rim.
 * A point is (x, y), and gradients are taken along those axes. For another shape or boundary
 * condition, use a mesh.
 */
public final class Disk
    implements Manifold, DiscreteSpectrum, TangentFrames, Embedded, DistancePowers, Savable {
  private static final double RIM_TOLERANCE = 1e-6;
  private static final Disk UNIT = new Disk();

  private Disk() {}

  /** The disk of radius 1. */
  public static Disk unit() {
    return UNIT;
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public double volume() {
    return Math.PI;
  }

  /**
   * Makes points from coordinates. A point that is outside by at most 1e-6 is moved onto the rim.
   *
   * @param rows (x, y) for each point
   * @return the points
   * @throws BeltramiException if a point is further outside, or is not two finite numbers
   */
  @Override
  public Points points(double[][] rows) {
    double[] flat = Points.of(this, 2, rows).flat();
    for (int point = 0; point < rows.length; point++) {
      double radius = Math.hypot(rows[point][0], rows[point][1]);
      if (radius > 1 + RIM_TOLERANCE) {
        throw new BeltramiException(
            "Point "
                + point
                + " lies outside the unit disk: its norm is "
                + Numbers.brief(radius)
                + ". Centre the coordinates, and divide them by the radius of your disk.");
      }
    }
    return nearest(flat);
  }

  private Points nearest(double[] flat) {
    double[] inside = new double[flat.length];
    Arrays.setAll(
        inside, index -> flat[index] / Math.max(1, Math.hypot(flat[index], flat[index ^ 1])));
    return Points.of(this, 2, inside);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return Euclidean.of(2).distances(inPlane(x), inPlane(z));
  }

  private Points inPlane(Points points) {
    return Points.of(Euclidean.of(2), 2, points.requireOn(this).flat());
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return DMatrixRMaj.wrap(points.size(), 2, points.requireOn(this).flat());
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    DMatrixRMaj frames = Matrices.zeros(2 * points.requireOn(this).size(), 2);
    IntStream.range(0, frames.numRows).forEach(row -> frames.set(row, row % 2, 1));
    return frames;
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return Matrices.zeros(points.requireOn(this).size(), 2);
  }

  @Override
  public double largestPower() {
    return 2;
  }

  @Override
  public Points randomPoints(int count, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    double[] flat = new double[2 * Seeds.requireCount(count, "points")];
    for (int point = 0; point < count; point++) {
      double radius = Math.sqrt(random.nextDouble());
      double angle = random.nextDouble(2 * Math.PI);
      flat[2 * point] = radius * Math.cos(angle);
      flat[2 * point + 1] = radius * Math.sin(angle);
    }
    return Points.of(this, 2, flat);
  }

  /** A step that leaves the disk ends at the nearest point of the rim. */
  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    double[] flat = points.flat();
    Arrays.setAll(flat, index -> flat[index] + steps[index]);
    return nearest(flat);
  }

  /**
   * A level is a zero j of a Bessel function Jₖ: Jₖ(j r) cos kθ and, unless k = 0, Jₖ(j r) sin kθ.
   */
  @Override
  public Spectrum spectrum(int levels) {
    return DiskLevels.atLeast(DiscreteSpectrum.requireLevels(levels)).spectrum(this, levels);
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == HeatKernel.class) {
      return Optional.of(type.cast(new DiskHeat(this)));
    }
    return type == Drawable.class
        ? Optional.of(type.cast(new Rings(this, 1)))
        : Manifold.super.capability(type);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("disk");
  }

  @Override
  public String toString() {
    return "Disk";
  }
}
