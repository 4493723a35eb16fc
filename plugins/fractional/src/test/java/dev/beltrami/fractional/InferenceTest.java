package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Product;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InferenceTest {
  private static final String KERNELS = "dev.beltrami.fractional.Cases#kernels";

  @ParameterizedTest
  @MethodSource(KERNELS)
  void slopesMatchFiniteDifferences(Kernel kernel) {
    Probe probe = Probe.values(kernel.manifold().randomPoints(4, 1));
    for (Parameter parameter : kernel.parameters()) {
      List<Kernel> ends =
          DoubleStream.of(1e-4, -1e-4)
              .mapToObj(step -> kernel.with(parameter.name(), parameter.value() * Math.exp(step)))
              .toList();
      DMatrixRMaj change =
          Covariances.series(new double[] {5e3, -5e3}, ends::get).matrix(probe, probe);
      // A mesh's rational function is fitted anew at each index.
      double tolerance =
          (kernel.manifold() instanceof Mesh ? 1e-4 : 1e-6) * CommonOps_DDRM.elementMaxAbs(change);
      assertArrayEquals(
          change.data, kernel.slope(parameter.name()).matrix(probe, probe).data, tolerance);
      assertArrayEquals(
          Matrices.diagonal(change), kernel.slope(parameter.name()).diagonal(probe), tolerance);
    }
  }

  @ParameterizedTest
  @MethodSource(KERNELS)
  void everyMethodGivesTheTextbooksPosterior(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(12, 1);
    Points z = kernel.manifold().randomPoints(3, 2);
    double[] y = Cases.draws(kernel, x, 1, 3).data;
    DMatrixRMaj inverse =
        CommonOps_DDRM.add(kernel.matrix(x, x), 0.01, CommonOps_DDRM.identity(12), null);
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj gain = Dense.algebra().multiply(kernel.matrix(z, x), inverse);
    double[] mean = Dense.algebra().multiply(gain, Matrices.column(y)).data;
    double[] variance =
        Matrices.diagonal(
            CommonOps_DDRM.subtract(
                kernel.matrix(z, z), Dense.algebra().multiply(gain, kernel.matrix(x, z)), null));

    Gp prior = Gp.prior(kernel).noise(0.01);
    Posterior exact = prior.inference(Inference.exact()).condition(x, y);
    List<Inference> methods = new ArrayList<>(List.of(Inference.exact(), Inference.sparse(x)));
    kernel.expansion().ifPresent(unused -> methods.add(Inference.weightSpace()));
    for (Inference method : methods) {
      Posterior posterior = prior.inference(method).condition(x, y);
      assertArrayEquals(mean, posterior.mean(z), 1e-6);
      assertArrayEquals(variance, posterior.variance(z), 1e-6);
      assertEquals(exact.logEvidenceSlope("hurst"), posterior.logEvidenceSlope("hurst"), 1e-4);
    }
    assertArrayEquals(
        y, Gp.prior(kernel).inference(Inference.exact()).condition(x, y).sample(1).at(x), 1e-6);
  }

  @Test
  void posteriorPathsHaveThePosteriorsSpread() {
    Kernel kernel = Riesz.on(Cases.BALL).hurst(0.3);
    Points x = Cases.BALL.randomPoints(40, 1);
    Points z = Cases.BALL.randomPoints(5, 2);
    Posterior posterior =
        Gp.prior(kernel).noise(1e-3).condition(x, Cases.draws(kernel, x, 1, 3).data);
    double[][] paths = posterior.samples(4000, 4).at(z);
    double[] mean = posterior.mean(z);
    double[] squares =
        IntStream.range(0, 5)
            .mapToDouble(
                point ->
                    Arrays.stream(paths)
                        .mapToDouble(path -> Math.pow(path[point] - mean[point], 2))
                        .average()
                        .orElseThrow())
            .toArray();
    double[] variance = posterior.variance(z);
    IntStream.range(0, 5)
        .forEach(
            point -> assertThat(squares[point]).isCloseTo(variance[point], withinPercentage(10)));
  }

  @Test
  void theOriginCanBeAmongTheObservations() {
    Riesz kernel = Riesz.on(Cases.SPHERE).hurst(0.7);
    Points x = Cases.SPHERE.randomPoints(20, 1);
    double[] y = Cases.draws(kernel, x, 1, 2).data;
    Points z = Cases.SPHERE.randomPoints(3, 3).concat(kernel.origin());
    double[] mean =
        Gp.prior(kernel).condition(x.concat(kernel.origin()), Arrays.copyOf(y, 21)).mean(z);
    assertArrayEquals(Gp.prior(kernel).condition(x, y).mean(z), mean, 1e-6);
    assertEquals(0, mean[3]);
  }

  /** Ten draws, each with an index and an amplitude that the fit is not told. */
  @Test
  void likelihoodRecoversTheIndexFromAThousandPointsOfTheSphere() {
    Riesz family = Riesz.on(Cases.SPHERE);
    double error = 0;
    for (int draw = 0; draw < 10; draw++) {
      double hurst = 0.1 + 0.8 * draw / 9;
      Points x = Cases.SPHERE.randomPoints(1000, draw);
      double[] y = Cases.draws(family.hurst(hurst).variance(4), x, 1, 100 + draw).data;
      Posterior fit = Gp.prior(family).noise(0).restarts(0).fit(x, y);
      error += Math.abs(fit.parameter("hurst") - hurst) / 10;
      assertThat(fit.fitReport().orElseThrow().converged()).isTrue();
      assertThat(fit.parameter("variance")).isBetween(2.0, 8.0);
    }
    assertThat(error).isLessThan(0.05);
  }

  static Stream<FractionalKernel> fitted() {
    return Stream.of(
        Riesz.on(Product.cylinder()),
        Riesz.on(Mesh.icosphere(3)),
        StationaryRiesz.on(Disk.unit()),
        StationaryRiesz.on(Hyperbolic.of(2)),
        Bessel.on(Euclidean.of(1)),
        LevyIstas.on(Cases.SPHERE));
  }

  /** A maximum is at least as likely as the truth, and by Wilks's theorem hardly more. */
  @ParameterizedTest
  @MethodSource("fitted")
  void aFitFindsTheMaximumOnEveryRoute(FractionalKernel family) {
    Kernel truth = family.hurst(0.3).variance(50);
    Points x = family.manifold().randomPoints(150, 1);
    double[] y = Cases.draws(truth, x, 1, 2).data;
    Posterior fit = Gp.prior(family).noise(0).restarts(0).fit(x, y);
    assertThat(fit.fitReport().orElseThrow().converged()).isTrue();
    assertThat(fit.logEvidence() - Gp.prior(truth).condition(x, y).logEvidence())
        .isBetween(0.0, 7.0);
  }

  @Test
  void aFitStopsAtTheLimitOfExistence() {
    Points x = Product.cylinder().randomPoints(60, 1);
    Posterior fit = Gp.prior(Riesz.on(Product.cylinder())).noise(0).restarts(0).fit(x, x.column(1));
    assertThat(fit.parameter("hurst")).isBetween(0.4, 0.5);
  }

  @Test
  void maternIsFittedOnTheDiskAndTheHyperbolicPlane() {
    for (Manifold manifold : List.of(Disk.unit(), Hyperbolic.of(2))) {
      Matern truth = Matern.on(manifold).lengthScale(0.4);
      Points x = manifold.randomPoints(120, 1);
      double[] y = Cases.draws(truth, x, 1, 2).data;
      Posterior fit = Gp.prior(Matern.on(manifold)).noise(0).restarts(0).fit(x, y);
      assertThat(fit.fitReport().orElseThrow().converged()).isTrue();
      assertThat(fit.logEvidence() - Gp.prior(truth).condition(x, y).logEvidence())
          .isBetween(0.0, 7.0);
    }
  }
}
