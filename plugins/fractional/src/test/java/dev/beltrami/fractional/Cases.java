package dev.beltrami.fractional;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;

/** What several tests share. */
final class Cases {
  static final Sphere SPHERE = Sphere.of(2);
  static final Mesh BALL = Mesh.icosphere(2);
  static final Mesh SQUARE = square(9, 0);

  private Cases() {}

  /** Every route to a kernel. */
  static Stream<FractionalKernel> kernels() {
    return Stream.of(
            Riesz.on(Circle.unit().radius(0.7)),
            Riesz.on(SPHERE),
            Riesz.on(Torus.of(2).radii(1, 0.4)),
            Riesz.on(KleinBottle.unit()),
            Riesz.on(Euclidean.of(2)),
            Riesz.on(Product.cylinder()),
            Riesz.on(Hyperbolic.of(2)),
            Riesz.on(BALL),
            Riesz.on(SQUARE.dirichlet()),
            Riesz.on(SPHERE).levels(8),
            StationaryRiesz.on(Disk.unit()),
            StationaryRiesz.on(Disk.unit()).levels(30),
            StationaryRiesz.on(Hyperbolic.of(2)),
            StationaryRiesz.on(Hyperbolic.of(3)),
            StationaryRiesz.on(SQUARE.dirichlet()),
            Bessel.on(Euclidean.of(3)),
            Bessel.on(SPHERE),
            Bessel.on(BALL.lumpedMass()),
            LevyIstas.on(Euclidean.of(2)))
        .map(kernel -> kernel.hurst(0.35).variance(1.7));
  }

  /** The unit square, shifted along x, as a grid with so many vertices on a side. */
  static Mesh square(int side, double shift) {
    double[][] vertices = new double[side * side][];
    Arrays.setAll(
        vertices,
        vertex ->
            new double[] {
              shift + vertex % side / (side - 1.0), Math.floorDiv(vertex, side) / (side - 1.0), 0
            });
    return Mesh.of(
        vertices,
        IntStream.range(0, side * (side - 1))
            .filter(corner -> corner % side < side - 1)
            .boxed()
            .flatMap(
                corner ->
                    Stream.of(
                        new int[] {corner, corner + 1, corner + side + 1},
                        new int[] {corner, corner + side + 1, corner + side}))
            .toArray(int[][]::new));
  }

  /** Both meshes as one, with no vertex shared. */
  static Mesh union(Mesh one, Mesh other) {
    double[] positions =
        DoubleStream.concat(
                Arrays.stream(one.nodePositions()), Arrays.stream(other.nodePositions()))
            .toArray();
    int[] corners =
        IntStream.concat(
                Arrays.stream(one.cells()),
                Arrays.stream(other.cells()).map(vertex -> vertex + one.vertexCount()))
            .toArray();
    return mesh(positions, corners);
  }

  static Mesh mesh(double[] positions, int[] corners) {
    return Mesh.of(
        IntStream.range(0, positions.length / 3)
            .mapToObj(vertex -> Arrays.copyOfRange(positions, 3 * vertex, 3 * vertex + 3))
            .toArray(double[][]::new),
        IntStream.range(0, corners.length / 3)
            .mapToObj(face -> Arrays.copyOfRange(corners, 3 * face, 3 * face + 3))
            .toArray(int[][]::new));
  }

  static Points point(Manifold manifold, double... coordinates) {
    return manifold.points(new double[][] {coordinates});
  }

  /** The mean square increments between all pairs of the points. */
  static DMatrixRMaj increments(Covariance covariance, Points points) {
    Probe probe = Probe.values(points);
    DMatrixRMaj gram = covariance.matrix(probe, probe);
    DMatrixRMaj squares = gram.createLike();
    int size = points.size();
    Arrays.setAll(
        squares.data,
        entry ->
            gram.get(entry / size, entry / size)
                + gram.get(entry % size, entry % size)
                - 2 * gram.get(entry));
    return squares;
  }

  /** The constant of Proposition 3.10. */
  static double euclideanConstant(int dimension, double hurst) {
    double half = dimension / 2.0;
    return -Gamma.gamma(-hurst)
        / (Math.pow(4, half + hurst) * Math.pow(Math.PI, half) * Gamma.gamma(half + hurst));
  }

  /** Exact normal draws at the points, by Cholesky's method and not the kernel's own sampler. */
  static DMatrixRMaj draws(Kernel kernel, Points points, int count, long seed) {
    return Dense.algebra()
        .multiply(
            Dense.algebra().cholesky(kernel.matrix(points, points)).orElseThrow(),
            Seeds.normal(points.size(), count, Seeds.generator(seed)));
  }
}
