package dev.beltrami.matern;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.mesh.Mesh;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The manifolds and kernels on which the same properties are tried, and finite differences. */
final class Cases {
  static final double INFINITY = Double.POSITIVE_INFINITY;
  static final Mesh MESH = Mesh.icosphere(1);

  private Cases() {}

  static Stream<Manifold> manifolds() {
    return Stream.of(
        Circle.unit().radius(0.7),
        Torus.of(2).radii(1, 0.4),
        Torus.of(3),
        Sphere.of(2),
        Sphere.of(3).radius(2),
        Euclidean.of(2),
        Product.cylinder(),
        KleinBottle.unit().radii(0.5, 1),
        Disk.unit(),
        Hyperbolic.of(2),
        Hyperbolic.of(3),
        Product.of(Sphere.of(2), Euclidean.of(1)),
        MESH,
        Product.of(MESH, Circle.unit()));
  }

  /** The disk is small: at 0.8 its first levels hold so much that no random wave is ever drawn. */
  private static double lengthScale(Manifold manifold) {
    return manifold instanceof Disk ? 0.45 : 0.8;
  }

  /** Every route to a differentiable kernel. */
  static Stream<Kernel> kernels() {
    Stream<Kernel> plain =
        manifolds()
            .flatMap(
                manifold ->
                    DoubleStream.of(2.5, INFINITY)
                        .mapToObj(
                            nu ->
                                Matern.on(manifold)
                                    .nu(nu)
                                    .lengthScale(lengthScale(manifold))
                                    .variance(1.3)));
    Matern sphere = Matern.on(Sphere.of(2)).nu(2.2).lengthScale(0.6);
    Matern cylinder = Matern.on(Product.cylinder()).lengthScales(0.7, 1.6);
    return Stream.concat(
        plain,
        Stream.of(
            sphere.nu(0.5).levels(9),
            sphere.nu(INFINITY).levels(9),
            Matern.on(Torus.of(2)).levels(12),
            Matern.on(KleinBottle.unit()).levels(12),
            cylinder.nu(2.7),
            cylinder.nu(INFINITY),
            sphere.plus(sphere.nu(INFINITY).lengthScale(2)),
            sphere.levels(5).plus(sphere.levels(3)),
            sphere.times(sphere.levels(4).plus(sphere.variance(0.3))),
            Kernel.separable(
                Product.cylinder(),
                Matern.on(Circle.unit()).nu(2.5),
                Matern.on(Euclidean.of(1)).nu(INFINITY))));
  }

  static Points shifted(Points points, int axis, double step) {
    int dimension = points.manifold().dimension();
    return points
        .manifold()
        .require(TangentFrames.class, "A test")
        .move(
            points,
            IntStream.range(0, points.size() * dimension)
                .mapToDouble(entry -> entry % dimension == axis ? step : 0)
                .toArray());
  }

  /** Central differences of a function of points, with rows in the order of a gradient probe's. */
  static DMatrixRMaj differences(Points points, Function<Points, DMatrixRMaj> function) {
    double step = 2e-6;
    DMatrixRMaj all =
        Matrices.beside(
            IntStream.range(0, points.manifold().dimension())
                .mapToObj(
                    axis ->
                        CommonOps_DDRM.add(
                            0.5 / step,
                            function.apply(shifted(points, axis, step)),
                            -0.5 / step,
                            function.apply(shifted(points, axis, -step)),
                            null))
                .toList());
    return DMatrixRMaj.wrap(
        all.numRows * points.manifold().dimension(),
        all.numCols / points.manifold().dimension(),
        all.data);
  }
}
