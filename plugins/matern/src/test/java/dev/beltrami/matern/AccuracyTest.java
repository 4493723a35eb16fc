package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The infinite series against sums that use no heat kernel, made by reference/precise.py. */
class AccuracyTest {
  /** What the manual claims, as a fraction of the variance. */
  private static final double CLAIM = 1e-11;

  private static void assertClose(Kernel kernel, double[] other, double[] origin, double[] row) {
    Points x = kernel.manifold().points(new double[][] {Arrays.copyOf(origin, other.length)});
    Points z = kernel.manifold().points(new double[][] {other});
    assertThat(Math.abs(kernel.matrix(x, z).get(0) - row[row.length - 1]))
        .as("%s, %s", kernel, Arrays.toString(row))
        .isLessThan(CLAIM);
  }

  private static double[] onSphere(double radius, double angle, int width) {
    return Arrays.copyOf(new double[] {radius * Math.cos(angle), radius * Math.sin(angle)}, width);
  }

  @Test
  void spheres() throws IOException {
    for (double[] row : ReferenceTest.table("precise-sphere")) {
      int dimension = (int) row[0];
      for (double radius : new double[] {1, 6371}) {
        assertClose(
            Matern.on(Sphere.of(dimension).radius(radius)).nu(row[1]).lengthScale(radius * row[2]),
            onSphere(radius, row[3], dimension + 1),
            new double[] {radius},
            row);
      }
    }
  }

  /** With one length, and in metres and days with one for each. A circle makes a cylinder. */
  @Test
  void spheresTimesALine() throws IOException {
    for (double[] row : ReferenceTest.table("precise-sphere-line")) {
      int dimension = (int) row[0];
      double length = row[2];
      double[] point = onSphere(1, row[3], dimension + 2);
      point[dimension + 1] = row[4] * length;
      Manifold unit = Product.of(Sphere.of(dimension), Euclidean.of(1));
      assertClose(Matern.on(unit).nu(row[1]).lengthScale(length), point, new double[] {1}, row);

      point = onSphere(6.4e6, row[3], dimension + 2);
      point[dimension + 1] = row[4] * 3;
      Manifold earth = Product.of(Sphere.of(dimension).radius(6.4e6), Euclidean.of(1));
      assertClose(
          Matern.on(earth).nu(row[1]).lengthScales(6.4e6 * length, 3),
          point,
          new double[] {6.4e6},
          row);
      if (dimension == 1) {
        Manifold cylinder = Product.of(Circle.unit().radius(5), Euclidean.of(1));
        assertClose(
            Matern.on(cylinder).nu(row[1]).lengthScales(5 * length, 3),
            new double[] {row[3], row[4] * 3},
            new double[0],
            row);
      }
    }
  }

  /** Also as a product of two spheres, which has another method. */
  @Test
  void tori() throws IOException {
    for (double[] row : ReferenceTest.table("precise-torus")) {
      int dimension = row[3] == 0 ? 2 : 3;
      double[] lengths = Arrays.copyOfRange(row, 1, 1 + dimension);
      double[] gaps = Arrays.copyOfRange(row, 4, 4 + dimension);
      Matern kernel = Matern.on(Torus.of(dimension)).nu(row[0]);
      assertClose(kernel.lengthScales(lengths), gaps, new double[0], row);
      if (lengths[0] == lengths[1]) {
        assertClose(kernel.lengthScale(lengths[0]), gaps, new double[0], row);
      }
      if (dimension == 2) {
        assertClose(
            Matern.on(Product.of(Circle.unit(), Sphere.of(1))).nu(row[0]).lengthScales(lengths),
            new double[] {gaps[0], Math.cos(gaps[1]), Math.sin(gaps[1])},
            new double[] {0, 1},
            row);
      }
    }
  }
}
