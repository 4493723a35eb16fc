package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sparse solves against the sum over all the eigenpairs of a dense decomposition. */
class AllLevelsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Mesh BALL = Mesh.icosphere(2);

  /** The ball's faces whose corners all lie further than this from the equator. */
  private static Mesh caps(double height) {
    double[][] vertices = Points.of(Euclidean.of(3), 3, BALL.nodePositions()).rows();
    int[] cells = BALL.cells();
    return Mesh.of(
        vertices,
        IntStream.range(0, BALL.faceCount())
            .mapToObj(face -> Arrays.copyOfRange(cells, 3 * face, 3 * face + 3))
            .filter(
                face ->
                    Arrays.stream(face)
                        .allMatch(corner -> Math.abs(vertices[corner][2] - 0.1) > height))
            .toArray(int[][]::new));
  }

  static Stream<Mesh> meshes() {
    return Stream.of(
        BALL,
        BALL.lumpedMass(),
        caps(0.2),
        caps(0.2).dirichlet(),
        caps(0.2).largestComponent().intrinsicDelaunay());
  }

  @ParameterizedTest
  @MethodSource("meshes")
  void valuesAndDerivativesAreThoseOfEveryEigenpair(Mesh mesh) {
    Probe x = Probe.values(mesh.randomPoints(12, 1));
    Kernel whole = Matern.on(mesh).allLevels();
    for (double nu : new double[] {0.1, 1, 1.5, 4, INFINITY}) {
      for (double length : new double[] {0.003, 0.2, 1, 300}) {
        Kernel solved = whole.with("nu", nu).with("lengthScale", length).with("variance", 2);
        if (nu == INFINITY && length == 300 && mesh.zeroLevels() == 0) {
          // The density falls by a factor e within 1e-5 of the lowest eigenvalue.
          assertThatThrownBy(() -> solved.diagonal(x)).hasMessageContaining("too sharply");
          continue;
        }
        Kernel summed =
            Matern.on(mesh).nu(nu).lengthScale(length).variance(2).levels(mesh.levelCount());
        double tolerance = 2 * (nu <= 4 ? 1e-6 : 2e-4);
        String name = solved.toString();
        assertArrayEquals(summed.matrix(x, x).data, solved.matrix(x, x).data, tolerance, name);
        assertArrayEquals(summed.diagonal(x), solved.diagonal(x), tolerance, name);
        for (String parameter : List.of("lengthScale", "nu")) {
          assertArrayEquals(
              summed.slope(parameter).matrix(x, x).data,
              solved.slope(parameter).matrix(x, x).data,
              10 * tolerance,
              name + parameter);
        }
      }
    }
  }

  /** The highest eigenvalues have far less variance than the error of the rational function. */
  @Test
  void aSquaredExponentialHasNoNegativeVariance() {
    Points all = BALL.allVertices();
    DMatrixRMaj gram = Matern.on(BALL).nu(INFINITY).lengthScale(0.7).allLevels().matrix(all, all);
    IntStream.range(0, all.size()).forEach(vertex -> gram.add(vertex, vertex, 1e-8));
    assertThat(Dense.algebra().cholesky(gram)).isPresent();
  }

  @Test
  void samplesHaveTheKernelsCovariance() {
    Mesh mesh = caps(0.2);
    Points x = mesh.randomPoints(6, 2);
    int count = 2000;
    for (double nu : new double[] {0.5, INFINITY}) {
      Kernel kernel = Matern.on(mesh).nu(nu).lengthScale(0.6).variance(3).allLevels();
      DMatrixRMaj paths =
          kernel
              .paths(LongStream.range(0, count).toArray(), OptionalInt.empty())
              .orElseThrow()
              .at(x);
      DMatrixRMaj moments = CommonOps_DDRM.multTransB(1.0 / count, paths, paths, null);
      DMatrixRMaj exact = kernel.matrix(x, x);
      assertArrayEquals(
          exact.data, moments.data, 4 * Math.sqrt(2.0 / count) * CommonOps_DDRM.elementMax(exact));
    }
  }

  @Test
  void aFitIsThatOfTheEigenpairs() {
    Matern summed = Matern.on(BALL).nu(1).levels(BALL.levelCount());
    Points x = BALL.randomPoints(80, 3);
    Points z = BALL.randomPoints(10, 4);
    double[] y = Gp.prior(summed.lengthScale(0.4)).sample(5).at(x);
    Posterior expected = Gp.prior(summed).noise(0.01).fix("noise").fit(x, y);
    Posterior actual =
        Gp.prior(Matern.on(BALL).nu(1).allLevels()).noise(0.01).fix("noise").fit(x, y);
    assertEquals(expected.parameter("lengthScale"), actual.parameter("lengthScale"), 1e-3);
    assertArrayEquals(expected.mean(z), actual.mean(z), 1e-3);
    assertArrayEquals(expected.variance(z), actual.variance(z), 1e-3);
    assertThat(actual.kernel().droppedVariance()).isZero();
  }

  @Test
  void aWholeSeriesStaysAndWhatCannotBeDoneIsNamed() {
    Matern sphere = Matern.on(Sphere.of(2));
    assertThat(sphere.allLevels()).isSameAs(sphere);
    assertThatThrownBy(() -> Matern.on(BALL).levels(9).allLevels())
        .hasMessageContaining("without a number of levels");
    assertThatThrownBy(() -> Matern.on(Product.of(BALL, Circle.unit())).allLevels())
        .hasMessageContaining("FiniteElements");
    Probe gradients = Probe.gradients(BALL.randomPoints(2, 1));
    assertThatThrownBy(() -> Matern.on(BALL).allLevels().diagonal(gradients))
        .hasMessageContaining("has no gradient");
  }
}
