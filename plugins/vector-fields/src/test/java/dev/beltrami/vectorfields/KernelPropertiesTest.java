package dev.beltrami.vectorfields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.inference.VectorSample;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.plugin.Plugins;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every vector kernel must satisfy. */
class KernelPropertiesTest {
  private static final String ALL = "dev.beltrami.vectorfields.Cases#kernels";
  private static final String ANALYTIC = "dev.beltrami.vectorfields.Cases#analytic";

  /** The field and its derivatives, at points of which one repeats. */
  private static List<Probe> probes(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(5, 3).select(0, 1, 2, 3, 4, 0);
    return Stream.of(Probe.Operator.VECTOR, Probe.Operator.DIVERGENCE, Probe.Operator.VORTICITY)
        .filter(kernel::supports)
        .map(operator -> new Probe(x, operator))
        .toList();
  }

  private static DMatrixRMaj joint(Covariance covariance, List<Probe> probes) {
    return Matrices.beside(
        probes.stream()
            .map(
                second ->
                    Matrices.transpose(
                        Matrices.beside(
                            probes.stream()
                                .map(first -> Matrices.transpose(covariance.matrix(first, second)))
                                .toList())))
            .toList());
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void itIsSymmetricAndPositiveAndAgreesWithItself(Kernel kernel) {
    DMatrixRMaj joint = joint(kernel, probes(kernel));
    double size = CommonOps_DDRM.elementMaxAbs(joint);
    assertArrayEquals(Matrices.transpose(joint).data, joint.data, 1e-12 * size);
    Arrays.setAll(
        joint.data,
        entry -> joint.data[entry] + (entry % (joint.numCols + 1) == 0 ? 1e-9 * size : 0));
    assertThat(Dense.algebra().cholesky(joint)).isPresent();
    for (Probe first : probes(kernel)) {
      assertArrayEquals(
          Matrices.diagonal(kernel.matrix(first, first)), kernel.diagonal(first), 1e-12 * size);
      DMatrixRMaj coefficients = Seeds.normal(first.rows(), 2, Seeds.generator(1));
      for (Probe second : probes(kernel)) {
        assertArrayEquals(
            Dense.algebra().multiply(kernel.matrix(second, first), coefficients).data,
            kernel.combine(first, coefficients).at(second).data,
            1e-11 * size);
      }
      assertThat(kernel.matrix(first.range(0, 0), first).numCols).isEqualTo(first.rows());
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void slopesMatchDifferences(Kernel kernel) {
    for (Parameter parameter : kernel.parameters()) {
      if (Double.isFinite(parameter.value())) {
        double step = 1e-4;
        DMatrixRMaj above =
            joint(
                kernel.with(parameter.name(), parameter.value() * Math.exp(step)), probes(kernel));
        DMatrixRMaj below =
            joint(
                kernel.with(parameter.name(), parameter.value() * Math.exp(-step)), probes(kernel));
        assertArrayEquals(
            CommonOps_DDRM.add(0.5 / step, above, -0.5 / step, below, null).data,
            joint(kernel.slope(parameter.name()), probes(kernel)).data,
            1e-6 * CommonOps_DDRM.elementMaxAbs(above),
            parameter.name());
      }
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void featuresReproduceIt(Kernel kernel) {
    Probe probe = probes(kernel).get(0);
    DMatrixRMaj expected = kernel.matrix(probe, probe);
    kernel
        .expansion()
        .ifPresent(
            expansion ->
                assertArrayEquals(
                    joint(kernel, probes(kernel)).data,
                    joint(
                            Covariances.ofFeatures(expansion.basis(), expansion.variances()),
                            probes(kernel))
                        .data,
                    1e-9));
    requireUnbiased(kernel, probe, expected, 60);
  }

  /** Within five standard errors, in every entry. */
  private static void requireUnbiased(
      Kernel kernel, Probe probe, DMatrixRMaj expected, int features) {
    int draws = 150;
    List<double[]> estimates =
        IntStream.range(0, draws)
            .mapToObj(seed -> Cases.outer(kernel.randomFeatures(features, seed).at(probe)).data)
            .toList();
    for (int entry = 0; entry < expected.getNumElements(); entry++) {
      int place = entry;
      double[] errors =
          estimates.stream()
              .mapToDouble(estimate -> estimate[place] - expected.data[place])
              .toArray();
      assertThat(Math.abs(Arrays.stream(errors).sum()))
          .isLessThan(5 * Math.sqrt(Matrices.dot(errors, errors)) + 1e-8 * draws);
    }
  }

  @Test
  void roughSamplesHaveTheWholeVariance() {
    for (Manifold manifold : List.of(Cases.SPHERE, Torus.of(2), Circle.unit())) {
      Kernel kernel = HodgeMatern.on(manifold).nu(0.5).lengthScale(0.1);
      Probe probe = Probe.vectors(manifold.randomPoints(1, 1));
      probe = probe.at(probe.points().concat(Cases.shifted(probe.points(), 0, 0.02)));
      requireUnbiased(kernel, probe, kernel.matrix(probe, probe), 200);
    }
  }

  @ParameterizedTest
  @MethodSource(ANALYTIC)
  void divergenceAndVorticityMatchDifferences(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(4, 1);
    Points z = kernel.manifold().randomPoints(6, 2);
    VectorPosterior posterior =
        Gp.prior(kernel)
            .noise(0.1)
            .condition(
                x,
                Vectors.byPoint(
                    Seeds.normal(kernel.probe(x).rows(), 1, Seeds.generator(1)).data, x));
    assertArrayEquals(Cases.divergence(posterior::mean, z), posterior.divergence().mean(z), 1e-6);
    if (kernel.manifold().dimension() == 2) {
      assertArrayEquals(Cases.vorticity(posterior::mean, z), posterior.vorticity().mean(z), 1e-6);
    }
    if (kernel.expansion().isPresent()) {
      VectorSample sample = posterior.sample(3);
      assertArrayEquals(Cases.divergence(sample::at, z), sample.divergenceAt(z), 1e-6);
    }
  }

  @ParameterizedTest
  @MethodSource(ANALYTIC)
  void embeddingsAreIsometricAndHaveTheirCurvature(Kernel kernel) {
    Points x = kernel.manifold().randomPoints(1, 4);
    Embedded space = x.manifold().require(Embedded.class, "A test");
    DMatrixRMaj frames = space.frames(x);
    assertArrayEquals(
        CommonOps_DDRM.identity(frames.numRows).data, Cases.outer(frames).data, 1e-14);
    DMatrixRMaj laplacian = space.embed(x).createLike();
    double step = 1e-4;
    for (int axis = 0; axis < frames.numRows; axis++) {
      DMatrixRMaj after = space.embed(Cases.shifted(x, axis, step));
      DMatrixRMaj before = space.embed(Cases.shifted(x, axis, -step));
      assertArrayEquals(
          Matrices.rowsOf(frames, axis, axis + 1).data,
          CommonOps_DDRM.add(0.5 / step, after, -0.5 / step, before, null).data,
          1e-7);
      CommonOps_DDRM.addEquals(
          laplacian,
          1 / (step * step),
          CommonOps_DDRM.add(CommonOps_DDRM.add(after, before, null), -2, space.embed(x), null));
    }
    assertArrayEquals(laplacian.data, space.meanCurvature(x).data, 1e-6);
  }

  @Test
  void aFieldOnTheKleinBottleComesBackMirrored() {
    KleinBottle bottle = KleinBottle.unit().radii(0.3, 1);
    double[][] vectors =
        Gp.prior(Projected.of(Matern.on(bottle)))
            .vectors()
            .sample(1)
            .at(bottle.points(new double[][] {{0.4, 1}, {0.4 + 2 * Math.PI, -1}}));
    assertArrayEquals(new double[] {vectors[0][0], -vectors[0][1]}, vectors[1], 1e-9);
    assertThat(Math.abs(vectors[0][1])).isGreaterThan(1e-3);
  }

  @Test
  void samplesOfAClassHaveNoneOfTheOtherDerivative() {
    for (Manifold manifold :
        List.of(
            Cases.SPHERE,
            Torus.of(2).radii(1, 0.6),
            Torus.of(3),
            Product.of(Cases.SPHERE, Circle.unit()))) {
      HodgeMatern kernel = HodgeMatern.on(manifold).nu(Cases.INFINITY).lengthScale(0.15);
      Points z = manifold.randomPoints(8, 1);
      VectorSample solenoidal = Gp.prior(kernel.divergenceFree()).vectors().sample(1);
      VectorSample gradient = Gp.prior(kernel.curlFree()).vectors().sample(1);
      assertArrayEquals(new double[8], Cases.divergence(solenoidal::at, z), 1e-6);
      assertArrayEquals(new double[8], Cases.vorticity(gradient::at, z), 1e-6);
      if (manifold.dimension() == 2) {
        assertArrayEquals(Cases.vorticity(solenoidal::at, z), solenoidal.vorticityAt(z), 1e-5);
      }
      assertArrayEquals(
          Cases.flat(gradient.at(z)), Vectors.components(z, gradient.ambientAt(z)), 1e-12);
      assertArrayEquals(gradient.divergenceAt(z), Cases.divergence(gradient::at, z), 1e-5);
      assertThat(Matrices.dot(gradient.divergenceAt(z), gradient.divergenceAt(z))).isGreaterThan(1);
    }
  }

  @Test
  void aMixingMatrixShapesTheAmbientCovariance() {
    Euclidean plane = Euclidean.of(2);
    Points x = plane.randomPoints(1, 1);
    assertArrayEquals(
        new double[] {2.5, 3, 3, 4.5},
        Projected.of(Matern.on(plane)).mixing(new double[][] {{1, 2}, {0, 3}}).matrix(x, x).data,
        1e-12);
  }

  @Test
  void whatCannotWorkIsRefusedWithTheReason() {
    Map.<Runnable, String>of(
            () -> HodgeMatern.on(KleinBottle.unit()), "not orientable",
            () -> HodgeMatern.on(Product.of(KleinBottle.unit(), Circle.unit())), "not orientable",
            () -> HodgeMatern.on(Product.cylinder()), "compact",
            () -> HodgeMatern.on(Sphere.of(3)), "only S²",
            () -> HodgeMatern.on(Cases.SPHERE).harmonic(), "no harmonic part",
            () -> HodgeMatern.on(Circle.unit()).divergenceFree(), "harmonic()",
            () -> Projected.of(HodgeMatern.on(Cases.SPHERE)), "Only a scalar kernel",
            () -> Projected.of(Matern.on(Cases.SPHERE)).mixing(new double[][] {{1}, {1}}),
                "needs 3 rows",
            () -> HodgeMatern.on(Cases.SPHERE).plus(Matern.on(Cases.SPHERE)),
                "scalar and a vector kernel",
            () -> HodgeMatern.on(Cases.SPHERE).times(HodgeMatern.on(Cases.SPHERE)),
                "cannot be multiplied")
        .forEach(
            (attempt, reason) ->
                assertThatThrownBy(attempt::run)
                    .isInstanceOf(BeltramiException.class)
                    .hasMessageContaining(reason));
  }

  @Test
  void theFamiliesAreFoundByName() {
    for (String name :
        List.of(
            "projected-matern",
            "hodge-matern",
            "curl-free",
            "divergence-free",
            "harmonic",
            "hodge-compositional")) {
      Kernel kernel = Plugins.installed().kernelFamilies().get(name).on(Torus.of(2));
      Points x = Torus.of(2).randomPoints(1, 1);
      assertThat(CommonOps_DDRM.trace(kernel.matrix(x, x))).isCloseTo(1, within(1e-9));
    }
  }
}
