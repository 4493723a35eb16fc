package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.PositiveDefinite;
import dev.beltrami.manifolds.Product;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Matérn kernels on positive definite matrices. */
class MatrixKernelTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static Points diagonal(PositiveDefinite space, double... logs) {
    return space.points(
        new double[][] {CommonOps_DDRM.diag(Arrays.stream(logs).map(Math::exp).toArray()).data});
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/positive-definite.csv", numLinesToSkip = 1)
  void theReportedErrorHoldsAgainstIndependentIntegrals(
      double nu, double length, double correlation, String logs) {
    double[] x = Arrays.stream(logs.split(" ")).mapToDouble(Double::parseDouble).toArray();
    PositiveDefinite space = PositiveDefinite.of(x.length);
    Kernel kernel = Matern.on(space).nu(nu).lengthScale(length);
    assertThat(kernel.approximationError())
        .isBetween(0.0, x.length == 2 ? 0 : length == 1 ? 0.005 : 0.1000001);
    assertEquals(
        correlation,
        kernel.matrix(space.basePoint(), diagonal(space, x)).get(0),
        kernel.approximationError() + 1e-8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2.5, INFINITY})
  void oneByOneMatricesAreALineOfLogarithms(double nu) {
    PositiveDefinite space = PositiveDefinite.of(1);
    Points x = space.points(new double[][] {{1e-9}, {3e-9}, {1e-7}, {2}});
    Points logs = Points.of(Euclidean.of(1), 1, Arrays.stream(x.flat()).map(Math::log).toArray());
    assertArrayEquals(
        Matern.on(Euclidean.of(1)).nu(nu).lengthScale(9).matrix(logs, logs).data,
        Matern.on(space).nu(nu).lengthScale(9).matrix(x, x).data,
        1e-12);
  }

  /** Distances are √2 times those on the line of ½ log det and on the plane of curvature −1. */
  @ParameterizedTest
  @CsvSource({"0.5, 0.7", "1.5, 30", "2.5, 1e-3", "Infinity, 2"})
  void twoByTwoMatricesAreALineTimesAHyperbolicPlane(double nu, double length) {
    PositiveDefinite space = PositiveDefinite.of(2);
    Points x =
        space.randomPoints(4, 1).concat(space.basePoint()).concat(diagonal(space, 1e-3, -4e-4));
    Product product = Product.of(Euclidean.of(1), Hyperbolic.of(2));
    double[][] rows = x.rows();
    Arrays.setAll(
        rows,
        row -> {
          double[] p = rows[row];
          double root = Math.sqrt(p[0] * p[3] - p[1] * p[2]);
          double size = p[0] + p[3] + 2 * root;
          return new double[] {Math.log(root), (p[0] - p[3]) / size, 2 * p[1] / size};
        });
    Points z = product.points(rows);
    assertArrayEquals(
        Matern.on(product).nu(nu).lengthScale(length / Math.sqrt(2)).matrix(z, z).data,
        Matern.on(space).nu(nu).lengthScale(length).matrix(x, x).data,
        1e-10);
  }

  /** The variables are mixed, and then given units from 1e-9 to 1e6. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 6})
  void aCongruenceChangesNothing(int n) {
    PositiveDefinite space = PositiveDefinite.of(n);
    DMatrixRMaj map = Seeds.normal(n, n, Seeds.generator(3));
    Arrays.setAll(
        map.data,
        entry -> map.data[entry] * Math.pow(10, -9 + 15.0 * Math.floorDiv(entry, n) / (n - 1)));
    Points x = space.randomPoints(8, 1);
    double[][] rows = x.rows();
    Arrays.setAll(
        rows,
        row -> {
          DMatrixRMaj half = CommonOps_DDRM.mult(map, DMatrixRMaj.wrap(n, n, rows[row]), null);
          return CommonOps_DDRM.multTransB(half, map, null).data;
        });
    Points moved = space.points(rows);
    Kernel kernel = Matern.on(space).lengthScale(2).variance(3);
    assertArrayEquals(kernel.matrix(x, x).data, kernel.matrix(moved, moved).data, 1e-9);
    assertEquals(
        kernel.matrix(x, x).get(2, 5), kernel.matrix(x.select(2), x.select(5)).get(0), 1e-14);
    assertEquals(3, kernel.matrix(moved, moved).get(7, 7), 1e-14);
  }

  /** A Gaussian of the geodesic distance fails here at the longer lengths. */
  @ParameterizedTest
  @CsvSource({"3, 1", "3, 3", "3, 10", "3, 1e4", "4, 2.5", "4, 100", "6, 100"})
  void gramMatricesAreSemiDefiniteAtEveryLength(int n, double length) {
    PositiveDefinite space = PositiveDefinite.of(n);
    Points x = space.randomPoints(150, 2);
    DMatrixRMaj gram = Matern.on(space).nu(INFINITY).lengthScale(length).matrix(x, x);
    assertThat(Dense.algebra().eigen(gram).values()[0]).isGreaterThan(-1e-13);
  }

  /** The features are those of the true kernel, so they are a second check of the bound. */
  @ParameterizedTest
  @CsvSource({"2, 1.5, 3", "3, 0.5, 1", "3, 2.5, 5", "4, 1.5, 2"})
  void randomFeaturesAverageToTheKernelAroundAnyCentre(int n, double nu, double length) {
    double[] variances = Arrays.copyOf(new double[] {1e-9, 1e6, 1, 1e-3}, n);
    PositiveDefinite space = PositiveDefinite.of(n).centre(CommonOps_DDRM.diag(variances).data);
    Points x = space.randomPoints(3, 4);
    Kernel kernel = Matern.on(space).nu(nu).lengthScale(length);
    DMatrixRMaj features = kernel.randomFeatures(20_000, 1).at(x);
    assertArrayEquals(
        kernel.matrix(x, x).data,
        Dense.algebra().gram(Matrices.transpose(features)).data,
        0.06 + kernel.approximationError());
  }

  @Test
  void theErrorTravelsThroughSumsAndProducts() {
    PositiveDefinite space = PositiveDefinite.of(3);
    Matern kernel = Matern.on(space).nu(INFINITY);
    double error = kernel.approximationError();
    assertThat(error).isPositive();
    assertEquals(error, kernel.plus(kernel.lengthScale(0.1)).approximationError());
    assertEquals(2 * error, kernel.times(kernel).approximationError());
    Matern inTime = Matern.on(Product.of(space, Euclidean.of(1))).nu(INFINITY);
    assertEquals(error, inTime.approximationError(), 1e-15);
    assertEquals(error, inTime.lengthScales(1, 50).approximationError(), 1e-15);
  }
}
