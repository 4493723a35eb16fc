package dev.beltrami.vectorfields;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** Manifolds, kernels and numerical checks that the tests share. */
final class Cases {
  static final double INFINITY = Double.POSITIVE_INFINITY;
  static final Sphere SPHERE = Sphere.of(2);

  private Cases() {}

  /** A kernel on every route through the code, each smooth enough for a divergence. */
  static Stream<Kernel> analytic() {
    HodgeMatern sphere = HodgeMatern.on(SPHERE.radius(1.5)).nu(2.5).lengthScale(0.6).variance(1.3);
    HodgeMatern torus = HodgeMatern.on(Torus.of(2).radii(1, 0.6)).nu(2.2).lengthScale(0.5);
    Stream<Kernel> projected =
        Stream.of(
                Circle.unit().radius(0.7),
                SPHERE.radius(1.5),
                Sphere.of(3),
                Torus.of(2).radii(1, 0.4),
                Product.cylinder(),
                Euclidean.of(2),
                KleinBottle.unit(),
                KleinBottle.unit().radii(0.3, 1),
                Product.of(SPHERE, Circle.unit()))
            .map(
                manifold ->
                    Projected.of(Matern.on(manifold).nu(2.5).lengthScale(0.8).variance(1.3)));
    return Stream.concat(
        projected,
        Stream.of(
            Projected.of(Matern.on(SPHERE).nu(0.5).levels(6))
                .mixing(new double[][] {{1, 0.5}, {0, 2}, {-1, 0.3}}),
            sphere,
            sphere.curlFree(),
            sphere.divergenceFree().nu(INFINITY).lengthScale(0.2),
            sphere.nu(INFINITY),
            sphere.nu(0.5).levels(7),
            sphere.levels(5).compositional().with("curlFree.lengthScale", 2),
            torus,
            torus.levels(9),
            torus.harmonic(),
            torus.nu(INFINITY).compositional(),
            HodgeMatern.on(Circle.unit().radius(0.7)).nu(2.5),
            HodgeMatern.on(Torus.of(3).radii(1, 0.8, 1.1)).levels(8),
            HodgeMatern.on(Product.of(SPHERE, Circle.unit().radius(0.8))).levels(8),
            HodgeMatern.on(Product.of(SPHERE, SPHERE.radius(1.2))).levels(4).divergenceFree(),
            sphere.levels(4).plus(Projected.of(Matern.on(SPHERE.radius(1.5)).levels(3)))));
  }

  static Stream<Kernel> kernels() {
    Mesh doughnut = Meshes.doughnut(14, 9);
    return Stream.concat(
        analytic(),
        Stream.of(
            Projected.of(Matern.on(doughnut).levels(21)),
            HodgeMatern.on(doughnut).levels(20),
            HodgeMatern.on(Meshes.annulus(12, 4)).compositional(),
            HodgeMatern.on(Product.of(Mesh.icosphere(1), Circle.unit())).levels(5)));
  }

  static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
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

  /**
   * The derivative of a field along one frame vector, by differences of its ambient vectors, in
   * frame components.
   */
  static double[][] derivative(Function<Points, double[][]> field, Points points, int axis) {
    double step = 1e-5;
    Points after = shifted(points, axis, step);
    Points before = shifted(points, axis, -step);
    double[][] change = Vectors.toAmbient(after, field.apply(after));
    double[][] behind = Vectors.toAmbient(before, field.apply(before));
    for (int point = 0; point < change.length; point++) {
      for (int entry = 0; entry < change[point].length; entry++) {
        change[point][entry] = (change[point][entry] - behind[point][entry]) / (2 * step);
      }
    }
    return Vectors.project(points, change);
  }

  static double[] divergence(Function<Points, double[][]> field, Points points) {
    double[] sum = new double[points.size()];
    for (int axis = 0; axis < points.manifold().dimension(); axis++) {
      double[][] along = derivative(field, points, axis);
      for (int point = 0; point < sum.length; point++) {
        sum[point] += along[point][axis];
      }
    }
    return sum;
  }

  static double[] vorticity(Function<Points, double[][]> field, Points points) {
    double[][] first = derivative(field, points, 0);
    double[][] second = derivative(field, points, 1);
    return IntStream.range(0, first.length)
        .mapToDouble(point -> first[point][1] - second[point][0])
        .toArray();
  }

  static DMatrixRMaj outer(DMatrixRMaj features) {
    return Dense.algebra().multiply(features, false, features, true);
  }
}
