package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Sample;
import dev.beltrami.inference.Samples;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplesTest {
  private static final String KERNELS = "dev.beltrami.fractional.Cases#kernels";

  /** Each entry is a mean over 400 paths, and is given five of its own standard errors. */
  @ParameterizedTest
  @MethodSource(KERNELS)
  void pathsAndFeaturesHaveTheKernelsCovariance(Kernel kernel) {
    Points some = kernel.manifold().randomPoints(2, 5);
    double[] steps = new double[2 * kernel.manifold().dimension()];
    Arrays.fill(steps, 0.01);
    Points x =
        some.concat(kernel.manifold().require(TangentFrames.class, "A test").move(some, steps));
    DMatrixRMaj paths =
        Matrices.transpose(
            new DMatrixRMaj(Gp.prior(kernel).sampleFeatures(64).samples(400, 1).at(x)));
    List<DMatrixRMaj> single =
        IntStream.range(0, 400)
            .mapToObj(path -> Matrices.column(Matrices.columnOf(paths, path)))
            .toList();
    assertMeanProduct(kernel, x, single);
    assertMeanProduct(
        kernel,
        x,
        IntStream.range(0, 60).mapToObj(seed -> kernel.randomFeatures(64, seed).at(x)).toList());
  }

  /** Tries values, and the increment between close points, which only short waves make. */
  private static void assertMeanProduct(Kernel kernel, Points x, List<DMatrixRMaj> factors) {
    DMatrixRMaj gram = kernel.matrix(x, x);
    for (double[] contrast :
        new double[][] {{1, 0, 0, 0}, {1, 1, 0, 0}, {1, -1, 0, 0}, {0, 1, 0, -1}}) {
      DMatrixRMaj row = DMatrixRMaj.wrap(1, 4, contrast);
      double exact = Matrices.dot(Dense.algebra().multiply(row, gram).data, contrast);
      double[] errors =
          factors.stream()
              .map(factor -> Dense.algebra().multiply(row, factor).data)
              .mapToDouble(values -> Matrices.dot(values, values) - exact)
              .toArray();
      double standardError = Math.sqrt(Matrices.dot(errors, errors)) / errors.length;
      assertThat(standardError).isLessThan(0.15 * exact);
      assertThat(Arrays.stream(errors).average().orElseThrow())
          .isCloseTo(0, within(5 * standardError + 1e-10));
    }
  }

  /** Points along random great circles, at every distance from a millionth to a tenth. */
  private static Points clusters(int count) {
    Points centres = Cases.SPHERE.randomPoints(count, 1);
    Points all = centres;
    RandomGenerator random = Seeds.generator(2);
    for (double distance = 1e-6; distance < 0.2; distance *= Math.sqrt(10)) {
      DMatrixRMaj steps = Seeds.normal(count, 2, random);
      CommonOps_DDRM.scale(distance, steps);
      all = all.concat(Cases.SPHERE.move(centres, steps.data));
    }
    return all;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 0.8})
  void slopesOnTheSphereAreTheExactOnes(double hurst) {
    Kernel kernel = Riesz.on(Cases.SPHERE).hurst(hurst);
    Points grid = Cases.SPHERE.evenPoints(2000);
    double[][] paths = Gp.prior(kernel).samples(10, 1).at(grid);
    assertEquals(
        Variogram.of(grid, kernel).between(0.07, 0.5).slope(),
        Variogram.of(grid, paths).between(0.07, 0.5).slope(),
        0.05);

    Points close = clusters(100);
    assertEquals(
        2 * hurst,
        Variogram.of(close, Gp.prior(kernel).samples(5, 2).at(close)).between(1e-6, 1e-2).slope(),
        0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 0.8})
  void slopesOnAnIcosphereAreTheSpheresDownToTheEdge(double hurst) {
    Mesh mesh = Mesh.icosphere(4);
    Points onSphere = Cases.SPHERE.points(Points.of(Cases.SPHERE, 3, mesh.nodePositions()).rows());
    Samples samples = Gp.prior(Riesz.on(mesh).hurst(hurst)).samples(8, 1);
    assertEquals(0.07, samples.smoothBelow(), 0.005);
    assertEquals(
        Variogram.of(onSphere, Riesz.on(Cases.SPHERE).hurst(hurst)).between(0.06, 0.3).slope(),
        Variogram.of(onSphere, samples.at(mesh.allVertices())).between(0.06, 0.3).slope(),
        0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e4})
  void aGridOfThePlaneIsRoughAtItsOwnSpacing(double spacing) {
    Points grid =
        Euclidean.of(2)
            .points(
                IntStream.range(0, 900)
                    .mapToObj(
                        node ->
                            new double[] {spacing * (node % 30), spacing * Math.floorDiv(node, 30)})
                    .toArray(double[][]::new));
    Variogram variogram =
        Variogram.of(grid, Gp.prior(Riesz.on(Euclidean.of(2)).hurst(0.3)).samples(8, 1).at(grid));
    assertEquals(0.3, variogram.hurst(), 0.03);
    assertThat(variogram.meanSquares()[0])
        .isCloseTo(
            2 * Cases.euclideanConstant(2, 0.3) * Math.pow(spacing, 0.6), withinPercentage(15));
  }

  @ParameterizedTest
  @MethodSource(KERNELS)
  void oneSeedIsOneNoiseAtEveryIndexAndInEveryBatch(FractionalKernel kernel) {
    Points x = kernel.manifold().randomPoints(5, 1);
    double[] path = Gp.prior(kernel).sample(7).at(x);
    assertArrayEquals(path, Gp.prior(kernel).samples(3, 7).at(x)[0], 1e-9);
    assertArrayEquals(path, Gp.prior(kernel.hurst(0.35001)).sample(7).at(x), 1e-3);
    assertThat(Gp.prior(kernel).sample(8).at(x)[0]).isNotCloseTo(path[0], within(1e-3));
  }

  @Test
  void pathsThatAreTooManyToKeepAreTheSamePaths() {
    Gp prior = Gp.prior(Riesz.on(Euclidean.of(1)));
    Points x = Euclidean.of(1).randomPoints(2, 1);
    assertArrayEquals(prior.sample(1).at(x), prior.samples(300, 1).at(x)[0], 1e-12);
  }

  @Test
  void aTruncatedSampleReportsWhereItTurnsSmooth() {
    Riesz kernel = Riesz.on(Cases.SPHERE).hurst(0.25);
    Sample cut = Gp.prior(kernel.levels(30)).sample(1);
    double scale = cut.smoothBelow();
    assertThat(cut.toString()).contains("smooth below a distance of 0.1065");
    assertThat(Gp.prior(kernel).sample(1).smoothBelow()).isZero();
    Points close = clusters(100);
    assertEquals(
        2, Variogram.of(close, cut.at(close)).between(scale / 1000, scale / 4).slope(), 0.15);

    Points x = Cases.SPHERE.evenPoints(500);
    double kept =
        CommonOps_DDRM.elementSum(Cases.increments(kernel.levels(10), x))
            / CommonOps_DDRM.elementSum(Cases.increments(kernel, x));
    assertEquals(1 - kept, kernel.levels(10).droppedVariance(), 0.003);
    Bessel bessel = Bessel.on(Sphere.of(3)).hurst(0.25);
    assertEquals(
        Matern.on(Sphere.of(3)).nu(0.25).lengthScale(Math.sqrt(0.5)).levels(20).droppedVariance(),
        bessel.levels(20).droppedVariance(),
        0.003);
  }

  @Test
  void istasIsSampledThroughLandmarksAndSaysHowFinely() {
    Kernel kernel = LevyIstas.on(Circle.unit());
    Points x = Circle.unit().angles(Numbers.linspace(0, 6, 301));
    Samples samples = Gp.prior(kernel).samples(200, 1);
    assertThat(samples.smoothBelow()).isBetween(0.003, 0.01);
    Variogram variogram = Variogram.of(x, samples.at(x)).between(0.1, 1);
    assertEquals(0.5, variogram.hurst(), 0.02);
    assertThat(variogram.meanSquares()[9])
        .isCloseTo(variogram.distances()[9], withinPercentage(10));
  }
}
