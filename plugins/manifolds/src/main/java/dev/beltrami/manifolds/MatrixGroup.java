package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.ClosedCurve;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.manifolds.internal.groups.CharacterSpectrum;
import dev.beltrami.manifolds.internal.groups.ClassicalGroup;
import dev.beltrami.manifolds.internal.groups.GroupDistances;
import dev.beltrami.manifolds.internal.groups.GroupElements;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.manifolds.internal.sphere.SphereHeat;
import dev.beltrami.manifolds.internal.sphere.SphereSpectrum;
import dev.beltrami.saving.Savable;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** What SO(n) and SU(n) share. The smallest are spheres, and the others sum their characters. */
abstract class MatrixGroup implements Manifold, DiscreteSpectrum, TangentFrames, Embedded, Savable {
  final ClassicalGroup group;
  private final int defaultLevels;

  /** A fit asks for the same levels at every step, and their eigenfunctions are costly. */
  private final Map<Integer, Spectrum> spectra = new ConcurrentHashMap<>();

  MatrixGroup(int n, boolean complex, int largest) {
    if (n < 2 || n > largest) {
      throw new BeltramiException(
          "The size n of the matrices must be from 2 to " + largest + ", but is " + n + ".");
    }
    group = new ClassicalGroup(n, complex);
    defaultLevels = group.dimension() <= 3 ? 32 : CharacterSpectrum.defaultLevels(group);
  }

  /** The sphere or projective space that this group is, if it is one. */
  abstract Optional<RoundSphere> sphere();

  private GroupElements elements() {
    return new GroupElements(this, group);
  }

  @Override
  public int dimension() {
    return group.dimension();
  }

  @Override
  public double volume() {
    return group.volume();
  }

  /**
   * Checks matrices, and removes the error of rounded entries.
   *
   * @param rows a matrix in each row. X*X must be within 1e-5 of the identity in every entry, which
   *     holds for entries that were written with six decimals
   * @throws BeltramiException naming the first row that is further from the group, and how far
   */
  @Override
  public Points points(double[][] rows) {
    return elements().checked(rows);
  }

  /**
   * Makes points from matrices that are only roughly in the group, such as measured ones. Each is
   * replaced by the nearest orthogonal or unitary matrix. A unitary one is then divided by the
   * principal n-th root of its determinant.
   *
   * @param rows a matrix in each row
   * @return a point for each row
   * @throws BeltramiException if a matrix is singular, or is real with a negative determinant
   */
  public Points orthonormalise(double[][] rows) {
    return elements().orthonormalised(rows);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return sphere()
        .map(sphere -> sphere.distances(x, z))
        .orElseGet(() -> new GroupDistances(group).between(flat(x), flat(z)));
  }

  private double[] flat(Points points) {
    return points.requireOn(this).flat();
  }

  /** Points that are uniform under the Haar measure. */
  @Override
  public Points randomPoints(int count, long seed) {
    return elements().random(count, seed);
  }

  /** The identity. */
  @Override
  public Points basePoint() {
    return Points.of(this, group.width(), group.coordinates(group.phases(0, 0)));
  }

  /** Along geodesics: X becomes X exp(Σ stepₐ Eₐ), where the Eₐ are the frame at the identity. */
  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    return points(Points.of(this, group.width(), group.move(points.flat(), steps)).rows());
  }

  /** The coordinates divided by √2, which makes the embedding isometric. */
  @Override
  public DMatrixRMaj embed(Points points) {
    return ambient(flat(points), 1);
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return ambient(group.velocities(flat(points)), 1);
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return ambient(flat(points), -group.entryEigenvalue());
  }

  private DMatrixRMaj ambient(double[] flat, double factor) {
    DMatrixRMaj rows = DMatrixRMaj.wrap(flat.length / group.width(), group.width(), flat);
    CommonOps_DDRM.scale(factor / Math.sqrt(2), rows);
    return rows;
  }

  /** A level holds all the irreducible representations that share an eigenvalue. */
  @Override
  public Spectrum spectrum(int levels) {
    return sphere()
        .map(sphere -> SphereSpectrum.of(sphere, levels))
        .orElseGet(
            () ->
                spectra.computeIfAbsent(levels, count -> CharacterSpectrum.of(this, group, count)));
  }

  /** For a group that is not a sphere, the fewest levels that hold 150 characters. */
  @Override
  public int defaultLevels() {
    return defaultLevels;
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == ClosedCurve.class && dimension() == 1) {
      return Optional.of(type.cast(new ClosedCurve() {}));
    }
    return type == HeatKernel.class
        ? sphere().map(SphereHeat::new).map(type::cast)
        : Manifold.super.capability(type);
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    return type == HeatKernel.class
        ? Optional.of("Among the groups, only SO(2), SO(3) and SU(2) have it.")
        : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MatrixGroup that && group.equals(that.group);
  }

  @Override
  public int hashCode() {
    return group.hashCode();
  }

  @Override
  public String toString() {
    return group.toString();
  }
}
