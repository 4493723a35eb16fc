package dev.beltrami.vectorfields;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.manifolds.Sphere;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/**
 * A third party's sphere, with frames of its own: a point is x, y, z and the angle by which its
 * frame is turned from east and north. It has no addition theorem.
 */
final class TurnedSphere
    implements Manifold, DiscreteSpectrum, TangentFrames, Embedded, OrientedSurface {
  private final Sphere sphere = Sphere.of(2);

  /** The same points, with frames turned at random. */
  Points turned(Points points, long seed) {
    RandomGenerator random = Seeds.generator(seed);
    return points(
        Arrays.stream(points.rows())
            .map(row -> new double[] {row[0], row[1], row[2], random.nextDouble(2 * Math.PI)})
            .toArray(double[][]::new));
  }

  private Points plain(Points points) {
    return sphere.points(
        Arrays.stream(points.rows()).map(row -> Arrays.copyOf(row, 3)).toArray(double[][]::new));
  }

  private static DMatrixRMaj turn(Points points, DMatrixRMaj pairs) {
    DMatrixRMaj turned = pairs.createLike();
    for (int row = 0; row < pairs.numRows; row++) {
      double angle = points.coordinate(row / 2, 3);
      for (int column = 0; column < pairs.numCols; column++) {
        turned.set(
            row,
            column,
            Math.cos(angle) * pairs.get(row, column)
                + (row % 2 == 0 ? 1 : -1) * Math.sin(angle) * pairs.get(row ^ 1, column));
      }
    }
    return turned;
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public double volume() {
    return sphere.volume();
  }

  @Override
  public Points points(double[][] rows) {
    return Points.of(this, 4, rows);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return sphere.distances(plain(x), plain(z));
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return turned(sphere.randomPoints(count, seed), seed);
  }

  @Override
  public Points move(Points points, double[] steps) {
    return turned(
        sphere.move(
            plain(points),
            Cases.flat(
                Vectors.project(
                    plain(points), Vectors.toAmbient(points, Vectors.byPoint(steps, points))))),
        0);
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return sphere.embed(plain(points));
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return turn(points, sphere.frames(plain(points)));
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return sphere.meanCurvature(plain(points));
  }

  @Override
  public Spectrum spectrum(int levels) {
    Spectrum own = sphere.spectrum(levels);
    return new ListedSpectrum(
        this,
        own.eigenvalues(),
        own.multiplicities(),
        () ->
            Features.of(
                levels * levels,
                probe -> {
                  DMatrixRMaj values = own.eigenfunctions().at(probe.at(plain(probe.points())));
                  return probe.isGradient() ? turn(probe.points(), values) : values;
                }));
  }
}
